"""Saying on a work order that the maker may have to pay."""
