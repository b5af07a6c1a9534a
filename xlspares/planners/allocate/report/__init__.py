"""These modules word and lay out a solved allocation. `assembly` makes the Report of them."""
