"""What people type or paste: single values, one kind of table, and the tables built on it."""
