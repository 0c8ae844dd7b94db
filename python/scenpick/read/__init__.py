"""Scenario files in: their containers, their text, their layouts, and what their numbers mean."""
