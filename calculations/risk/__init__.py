"""The failures that the fits foresee, on a matrix of frequency by consequence."""
