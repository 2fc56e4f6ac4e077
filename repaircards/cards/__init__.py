"""Reporting failures, recording planned work, and a unit's timeline."""
