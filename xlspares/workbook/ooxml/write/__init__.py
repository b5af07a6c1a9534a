"""This package writes pages into a workbook, and leaves the rest of it byte for byte."""
