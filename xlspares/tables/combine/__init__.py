"""These modules join other sheets to a table, and merge the rows that name the same part."""
