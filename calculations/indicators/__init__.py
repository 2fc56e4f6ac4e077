"""What the log says happened: reliability, upkeep and cost, against norms."""
