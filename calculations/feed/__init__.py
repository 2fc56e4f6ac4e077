"""Personal calendar feeds."""
