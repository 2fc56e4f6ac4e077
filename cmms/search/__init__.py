"""One search over every type of record."""
