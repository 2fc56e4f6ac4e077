"""What the import knows about calculations."""
