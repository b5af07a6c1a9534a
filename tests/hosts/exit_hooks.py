"""Loads a module of ours as on `PLATFORM`. Prints xlwings' engine, and what it does at exit."""

import importlib
import sys

from windows_path import as_on


def main(platform, name):
    with as_on(platform):
        module = importlib.import_module(name)
        if name.endswith("doctor"):
            module._LIBRARIES = {k: v for k, v in module._LIBRARIES.items() if v == "xlwings"}
            list(module.library_diagnoses())
    print(sys.modules["xlwings"].engines.active.name)
    if platform == "win32":
        sys.modules["xlwings._xlwindows"].Apps.cleanup = lambda: print("taskkill")
    else:
        sys.modules["xlwings._xlmac"].is_excel_running = lambda: print("CleanUp")


if __name__ == "__main__":
    main(*sys.argv[1:])
