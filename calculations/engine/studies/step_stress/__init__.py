"""Step-stress life tests with Frechet lives and progressive removals (Shahab et al., 2015)."""
