"""Checks for hidden failures: the questions, the policy in force, and its jobs."""
