"""The Self-test button: every job and function, in the user's own Excel."""
