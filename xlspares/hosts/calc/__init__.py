"""This is the Calc extension, which runs in LibreOffice's Python and asks ours for answers."""
