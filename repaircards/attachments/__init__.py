"""Photos and documents on units, work orders and requests."""
