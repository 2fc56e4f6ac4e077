"""What the import knows about the directories."""
