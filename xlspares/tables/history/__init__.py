"""These modules read demand history from period columns or a log, with the hours flown."""
