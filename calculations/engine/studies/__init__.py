"""Engineering studies: what stops what, load sharing, accelerated life tests, capacitor bank wear."""
