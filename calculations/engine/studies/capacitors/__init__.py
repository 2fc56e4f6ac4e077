"""Contactor wear in a capacitor bank under fuzzy and threshold control (Guliyev et al., 2015)."""
