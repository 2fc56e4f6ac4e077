"""Where units stand, what they are part of, and their warranties."""
