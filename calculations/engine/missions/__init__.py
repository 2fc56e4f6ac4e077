"""Systems with spare units, and what to replace before a mission."""
