"""PDF documents. Typst is fed JSON and never markup, so users' text stays text."""
