"""The pages and API of the core directories."""
