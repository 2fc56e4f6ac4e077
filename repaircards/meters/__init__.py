"""Meters and their readings: usage that ages a unit, and conditions that call for work."""
