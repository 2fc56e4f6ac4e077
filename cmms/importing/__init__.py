"""One pipeline from a table to records, behind the command line, the wizard and the API."""
