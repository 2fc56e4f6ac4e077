"""Systems of real units, their missions, and the work that makes a mission safe enough."""
