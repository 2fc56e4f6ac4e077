"""People, their roles, and the ways in which they and their programs sign in."""
