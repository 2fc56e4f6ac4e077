"""From the bytes of a file to headings and numbered rows."""
