"""Problems that anyone may report, and that a planner turns into work."""
