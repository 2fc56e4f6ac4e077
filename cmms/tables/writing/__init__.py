"""From headings and rows to the bytes of a file."""
