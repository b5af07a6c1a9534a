"""This package turns a grid of cells into typed columns, and names the cell of every problem."""
