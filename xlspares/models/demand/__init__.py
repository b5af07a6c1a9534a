"""These models learn demand from history, and replay history against a stock."""
