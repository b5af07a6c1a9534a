"""Writing pages into a workbook package, and leaving the rest of it byte for byte."""
