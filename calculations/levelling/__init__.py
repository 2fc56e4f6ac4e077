"""From best dates to dates that crews can keep: shared stops, levelled weeks, and pins."""
