"""These modules tell whether a user has changed something that xlspares wrote.

`fingerprint` judges a result sheet that is open in a spreadsheet. `file_digests` judges a saved
workbook, where formats and the user's own sheets count too. `csv_checksum` judges a CSV file.
"""
