"""From intervals to a plan that can be carried out. Days are whole numbers; day 0 is the plan's first."""
