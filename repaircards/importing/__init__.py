"""What the import knows about repair logs."""
