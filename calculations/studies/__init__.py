"""Engineering studies: one saved record and one flow, with each kind of study plugged into it."""
