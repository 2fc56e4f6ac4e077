"""What is left of each element's life, and what is most likely to fail next."""
