"""These models choose the timing and size of one order for a planning horizon."""
