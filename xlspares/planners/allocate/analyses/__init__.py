"""These analyses are made of a solved allocation, before it is reported."""
