"""Calculators: each is declared once, which gives its command, its route and its browser form."""
