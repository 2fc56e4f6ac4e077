"""The catalogue of spare parts, and which elements take them."""
