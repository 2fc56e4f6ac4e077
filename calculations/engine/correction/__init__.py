"""Rusin and Baryshev's (2019) correction of a constant failure rate fitted on a small sample."""
