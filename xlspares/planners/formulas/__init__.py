"""These worksheet formulas belong to no one planner."""
