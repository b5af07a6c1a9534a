"""This builds xlspares.xlam, with no need of Excel or a VBA editor."""

import tempfile
from pathlib import Path

import pyopenvba

from xlspares.errors import InputError
from xlspares.hosts.excel import ribbon, vba
from xlspares.workbook.ooxml.markup import Markup, tag
from xlspares.workbook.ooxml.package import open_zip
from xlspares.workbook.ooxml.package_repair import repacked
from xlspares.workbook.save.atomic import replacing

_RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_LINK = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"


def build(path: Path) -> None:
    if path.suffix.lower() != ".xlam":
        raise InputError(f"{path.name} must end in .xlam.")
    plain = _with_modules()
    links = Markup(open_zip(plain).read("_rels/.rels"))
    link = tag("Relationship", {"Id": "rIdRibbon", "Type": _RIBBON_LINK, "Target": _RIBBON_PART})
    links.change(links.root, append=link)
    changes = {"_rels/.rels": links.edited(), _RIBBON_PART: ribbon.ribbon_xml().encode()}
    with replacing(path) as file:
        file.write(repacked(plain, changes))


def _with_modules() -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, vba.ADDIN_FILE)
        with pyopenvba.ExcelFile.create_new(draft) as addin:
            project = addin.vba_project()
            for name, source in vba.modules().items():
                project.add_module(name, source.replace("\n", "\r\n"))
            for name, source in vba.classes().items():
                kind = pyopenvba.VBAModuleKind.other
                project.add_module(name, source.replace("\n", "\r\n"), kind=kind)
            project.delete_module("Module1")
            addin.save()
        return draft.read_bytes()
