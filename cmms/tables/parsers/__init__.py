"""Turn a column of cells into values, deciding its convention once."""
