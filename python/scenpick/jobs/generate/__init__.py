"""Describe a generated set, preview it, and write its files."""
