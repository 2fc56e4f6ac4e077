"""The pages that say what interval each stream has, and why."""
