"""Spares, budgets, life-cycle cost and risk."""
