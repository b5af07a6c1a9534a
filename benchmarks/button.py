"""What a ribbon button's new Python process does, but for its calls to Excel.

python -m benchmarks.button ACTION SHEETS.json
"""

import json
import sys
from pathlib import Path

from xlspares.hosts import buttons
from xlspares.hosts.excel import actions, macros  # noqa: F401  A click loads them, and xlwings.
from xlspares.tables.grid import Grid
from xlspares.workbook.ooxml.ownership import SheetNames

if __name__ == "__main__":
    sheets = json.loads(Path(sys.argv[2]).read_text())
    grids = [Grid(name, rows) for name, rows in sheets.items()]
    buttons.plan_pages(sys.argv[1], grids, SheetNames(theirs=tuple(sheets)))
