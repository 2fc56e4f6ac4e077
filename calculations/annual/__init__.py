"""The plan by year and month, and approved plans against what was done."""
