"""Pick a subset, and tell whether a pick list belongs to a set."""
