"""The schedule: its dates, its pages and the printed repair plan."""
