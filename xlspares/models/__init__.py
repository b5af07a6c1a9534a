"""The models do mathematics on arrays. Nothing here knows a cell, a column name or a file.

In the equations x+ is max(x, 0). docs/references.md cites each source in full.
"""
