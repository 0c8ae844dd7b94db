"""Files out: the guard that every write passes, and scenario files in each format."""
