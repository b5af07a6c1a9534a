"""This package saves results whole, under a safe name, and without losing a user's work."""
