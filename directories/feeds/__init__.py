"""Which unit feeds which."""
