"""The maintenance self-audit."""
