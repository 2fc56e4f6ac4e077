"""Headings to fields, cells to values, keys to records, and rows to what is already there."""
