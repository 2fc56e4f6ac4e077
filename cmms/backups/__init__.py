"""Backups: one file that holds a whole installation, and restores on either database."""
