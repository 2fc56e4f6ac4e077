"""What the year ahead will cost, and what to defer when there is less money."""
