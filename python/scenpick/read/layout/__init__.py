"""Finding the series in a source, and reading each table's layout into numbers."""
