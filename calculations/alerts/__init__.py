"""Telling planners what changes in the plan."""
