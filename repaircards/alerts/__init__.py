"""Telling people about work orders and requests."""
