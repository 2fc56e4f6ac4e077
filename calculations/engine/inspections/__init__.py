"""When to look for a failure that does not show itself."""
