"""People and the locations that they are limited to."""
