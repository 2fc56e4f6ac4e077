"""The installable app, and reports that wait for a signal."""
