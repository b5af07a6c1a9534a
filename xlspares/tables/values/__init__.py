"""These modules turn a column's cells into checked values, prices and currencies included."""
