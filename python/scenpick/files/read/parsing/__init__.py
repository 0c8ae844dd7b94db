"""Text, turned into lines, cells and numbers."""
