"""This builds xlspares.oxt, with a function for each formula in the catalogue."""

import importlib.resources
import json
import sys
import zipfile
from pathlib import Path

from xlspares import __version__
from xlspares.hosts.formulas import TABLE, Function, catalogue
from xlspares.workbook.ooxml.markup import escape
from xlspares.workbook.ooxml.ownership import RESULT_MARK

IDENTIFIER = "org.xlspares.calc"
RUN_PLAN = "service:org.xlspares.RunPlan?run"
_MEDIA = "application/vnd.sun.star."
_RANGE = "com::sun::star::table::XCellRange"
_LOCALISED = ("DisplayName", "Description", "CompatibilityName", "Title")
_MANIFEST = {
    "xlspares.idl": "uno-typelibrary;type=RDB",
    "xlspares.components": "uno-components",
    "CalcAddIns.xcu": "configuration-data",
    "Addons.xcu": "configuration-data",
}


# Listing the component spares LibreOffice from importing it before its interface is known.
_COMPONENTS = """<components xmlns="http://openoffice.org/2010/uno-components">
<component loader="com.sun.star.loader.Python" uri="./xlspares_addin.py">
<implementation name="org.xlspares.Formulas"><service name="com.sun.star.sheet.AddIn"/>
<service name="org.xlspares.Formulas"/></implementation>
<implementation name="org.xlspares.RunPlan"><service name="org.xlspares.RunPlan"/></implementation>
</component></components>"""


def build(path: Path) -> None:
    code = importlib.resources.files("xlspares.hosts.calc.extension")
    formulas = {_identifier(name): name for name in catalogue()}
    config = {"python": sys.executable, "formulas": formulas, "mark": RESULT_MARK}
    entries = "".join(
        f'<m:file-entry m:full-path="{name}" m:media-type="{_MEDIA}{kind}"/>'
        for name, kind in _MANIFEST.items()
    )
    files = {
        "META-INF/manifest.xml": (
            f'<m:manifest xmlns:m="http://openoffice.org/2001/manifest">{entries}</m:manifest>'
        ),
        "description.xml": (
            '<description xmlns="http://openoffice.org/extensions/description/2006"><identifier'
            f' value="{IDENTIFIER}"/><version value="{__version__}"/><display-name><name'
            ' lang="en">xlspares</name></display-name></description>'
        ),
        "xlspares.idl": _interface(),
        "xlspares.components": _COMPONENTS,
        "CalcAddIns.xcu": _configuration("CalcAddIns", _functions()),
        "Addons.xcu": _configuration("Addons", _button()),
        "xlspares_addin.py": (code / "xlspares_addin.py").read_text("utf-8"),
        **{
            f"pythonpath/{name}": (code / name).read_text("utf-8")
            for name in ("xlspares_sheets.py", "xlspares_looks.py", "xlspares_charts.py")
        },
        "pythonpath/config.json": json.dumps(config),
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)


def _identifier(name: str) -> str:
    return "x" + name.title().replace("_", "")


def _interface() -> str:
    """Return the IDL. A table is passed as a range, so that its errors and place can be seen."""
    methods = ""
    for function in catalogue().values():
        parameters = ", ".join(
            f"[in] {_RANGE if a.name == TABLE else 'any'} {_identifier(a.name)}"
            for a in function.arguments
        )
        methods += f"sequence< sequence< any > > {_identifier(function.name)}({parameters});\n"
    return "module org { module xlspares { interface XFormulas {\n" + methods + "}; }; };\n"


def _configuration(name: str, content: str) -> str:
    return (
        '<oor:component-data xmlns:oor="http://openoffice.org/2001/registry"'
        f' oor:package="org.openoffice.Office" oor:name="{name}">{content}</oor:component-data>'
    )


def _node(name: str, *children: str, **properties: str) -> str:
    """Return the markup of a new entry in a set of the configuration."""
    values = ""
    for key, value in properties.items():
        language = ' xml:lang="en-US"' if key in _LOCALISED else ""
        values += f'<prop oor:name="{key}"><value{language}>{escape(value)}</value></prop>'
    return f'<node oor:name="{name}" oor:op="replace">{values}{"".join(children)}</node>'


def _set(name: str, *children: str) -> str:
    return f'<node oor:name="{name}">{"".join(children)}</node>'


def _function(function: Function) -> str:
    arguments = (
        _node(_identifier(a.name), DisplayName=a.name, Description=a.help)
        for a in function.arguments
    )
    names = {"DisplayName": function.name, "CompatibilityName": function.name}
    about = {"Description": function.help, "Category": "Add-In"}
    return _node(_identifier(function.name), _set("Parameters", *arguments), **names, **about)


def _functions() -> str:
    functions = _set("AddInFunctions", *map(_function, catalogue().values()))
    return _set("AddInInfo", _node("org.xlspares.Formulas", functions))


def _button() -> str:
    in_calc = "com.sun.star.sheet.SpreadsheetDocument"
    item = _node("run", URL=RUN_PLAN, Title="Run plan", Context=in_calc, Target="_self")
    menu = _node(IDENTIFIER, _set("Submenu", item), Title="Spares", Context=in_calc)
    toolbar = _node(IDENTIFIER, item)
    return _set("AddonUI", _set("OfficeMenuBar", menu), _set("OfficeToolBar", toolbar))
