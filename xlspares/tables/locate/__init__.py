"""These modules find a table on a sheet: its header, its columns and the rows that are records."""
