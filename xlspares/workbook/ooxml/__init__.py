"""This package opens, repairs and adds to the zip of XML parts that an .xlsx file is."""
