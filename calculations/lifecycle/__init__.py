"""Whether to keep, overhaul or replace a unit, and how much longer it may serve."""
