"""These models meet minimum quantities within a budget."""
