"""Only this module imports xlwings, so that no process of ours keeps its exit hooks.

On Windows, xlwings' hook force-kills every Excel that shows no workbook window, such as one in
Protected View or on its Start screen. On a Mac it runs any macro called CleanUp in every Excel.
"""

import atexit
import sys

try:
    import xlwings
finally:
    for _name in ("xlwings._xlwindows", "xlwings._xlmac"):
        if _hook := getattr(sys.modules.get(_name), "cleanup", None):
            atexit.unregister(_hook)

__all__ = ["xlwings"]
