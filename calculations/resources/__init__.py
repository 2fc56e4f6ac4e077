"""What planning must respect: crews, the calendar, and each group's rules."""
