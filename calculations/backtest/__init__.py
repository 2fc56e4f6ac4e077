"""Evidence from the plant's own log: fit up to a date, and compare with what came after."""
