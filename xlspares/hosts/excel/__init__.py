"""This is the Excel add-in, built on xlwings. None of it has been run in Excel itself."""
