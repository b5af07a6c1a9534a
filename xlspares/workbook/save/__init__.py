"""Results are saved here: whole, under a safe name, and with no loss of the work of a user."""
