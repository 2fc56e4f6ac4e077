"""The Markov model of a unit or a group, with its rates from the log."""
