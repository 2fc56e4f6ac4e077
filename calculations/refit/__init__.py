"""The loop: marks, then a group's log, its decisions, and their publication with the schedule."""
