"""A system through mission after mission, simulated on the worker."""
