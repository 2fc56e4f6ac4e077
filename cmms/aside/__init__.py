"""Answers that would hold up the web server on a large plant are worked out by a process of their own."""
