"""What cells and column names say: numbers, units, errors, and which column is x."""
