"""Stock as a ledger of movements, the parts used on work orders, and what to reorder."""
