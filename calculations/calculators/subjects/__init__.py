"""One module per subject, each with a CALCULATORS list."""
