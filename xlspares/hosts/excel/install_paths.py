"""These are the places where Excel and xlwings look. None needs administrator rights."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path

from xlspares.hosts.excel import xlwings_files
from xlspares.hosts.excel.vba import ADDIN_FILE, PROJECT


@dataclass(frozen=True)
class InstallPaths:
    is_mac: bool
    addin: Path
    config: Path
    work: Path
    """This is a folder of our own that Excel may read, even from its sandbox."""
    script: Path | None = None
    """Excel for Mac starts Python through this AppleScript."""

    @classmethod
    def here(cls) -> "InstallPaths":
        if sys.platform == "darwin":
            library = Path.home() / "Library"
            office = library / "Group Containers/UBF8T346G9.Office"
            addin = office / "User Content.localized/Startup.localized/Excel" / ADDIN_FILE
            own = library / "Containers/com.microsoft.Excel/Data"
            scripts = library / "Application Scripts/com.microsoft.Excel"
            script = scripts / f"xlwings-{xlwings_files.version()}.applescript"
            return cls(True, addin, own / f"{PROJECT}.conf", own / PROJECT, script)
        profile = Path(os.environ.get("USERPROFILE") or Path.home())
        roaming = Path(os.environ.get("APPDATA") or profile / "AppData/Roaming")
        addin = roaming / "Microsoft/Excel/XLSTART" / ADDIN_FILE
        own = profile / f".{PROJECT}"
        return cls(False, addin, own / f"{PROJECT}.conf", own / "work")

    @property
    def interpreter_key(self) -> str:
        return "INTERPRETER_MAC" if self.is_mac else "INTERPRETER_WIN"

    @property
    def config_encoding(self) -> str:
        """Return the system's own code page, in which VBA reads a text file."""
        return "mbcs" if os.name == "nt" else "mac-roman" if self.is_mac else "cp1252"
