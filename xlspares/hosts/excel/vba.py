"""This assembles the add-in's VBA from fixed modules, the declarations, and xlwings' own."""

import hashlib
import importlib.resources
import re
from collections.abc import Iterator

from xlspares import __version__
from xlspares.errors import XlsparesError
from xlspares.hosts.excel import ribbon, xlwings_files
from xlspares.hosts.formulas import Function, catalogue

PROJECT = "xlspares"
ADDIN_FILE = f"{PROJECT}.xlam"
UDF_MODULE = "xlspares.hosts.excel.udfs"
DLL_KEY = "DLL_FOLDER"
FAILED = "Failed: "
"""This starts the answer of a guard whose procedure raised an error."""
_CALLED_FROM_PYTHON = ("Reading", "Looks", "Edits", "Sheets", "Charts")
_ENGINE = "xlspares.hosts.excel.engine"

# Each change here must apply.
_SAFEGUARDS = (
    (r'(PROJECT_NAME As String = )"\w+"', rf'\1"{PROJECT}"'),
    # As shipped, xlwings lets the active workbook choose what runs. Settings must come from the
    # user's own file, never from a sheet or from a file beside a workbook.
    (r'If source = "" Or source = "sheet" Then', "If False Then"),
    (r'If source = "" Or source = "directory" Then', "If False Then"),
    (r'GetConfig\("ADD_WORKBOOK_TO_PYTHONPATH", "true"\)', '"false"'),
    # This also keeps .py sheets from being run, and a workbook's name off the command line.
    (r"\bActiveWorkbook\b", "ThisWorkbook"),
    # Any cell can call any function of an add-in, such as RunPython, with no macro warning.
    (
        r"(?m)^(?:Public )?Function \w+\((?:.*_\n)*.*\n",
        r"\g<0>    If Not XlsparesIsCalling Then Exit Function\n",
    ),
    (r"(?m)^( +)Declare ", r"\1Private Declare "),
    (r"WScript\.Run\(", "XlsparesWaitFor(WScript, "),
    # Excel's current folder is often a workbook's, so nothing may be looked up there.
    (r'GetConfig\("INTERPRETER", "pythonw?"\)', "XlsparesNoInterpreter()"),
    (r" -B -c ", " -B -P -c "),
    (r'"cmd\.exe ', 'Environ("ComSpec") & " '),
    # xlwings is first imported without its exit hook, and with no path that cmd could misread.
    (r"import xlwings\.utils;xlwings\.utils\.prepare_sys_path\(.*?\);", f"import {_ENGINE};"),
    # A shell that outlives a failed Python keeps the DLL waiting for two minutes.
    (r'" /K "', '" /C "'),
    (
        r"LoadLibrary\(ParentFolder\(PYTHON_WIN\) \+",
        f'LoadLibrary(GetConfig("{DLL_KEY}", CStr(ParentFolder(PYTHON_WIN))) +',
    ),
    (r'"Could not find Interpreter!"', '"Python has moved or gone. " & XlsparesRemedy()'),
    (r'"To enable RunPython, please .*?"', "XlsparesRemedy()"),
)


def modules() -> dict[str, str]:
    fixed = ("Calls", "Buttons", "StartUp", *_CALLED_FROM_PYTHON)
    return {
        "xlwings": _xlwings_module(),
        **{f"Xlspares{name}": _ours(f"{name}.bas") for name in fixed},
        "XlsparesGuards": _guards(),
        "XlsparesFormulas": _formulas(),
        "XlsparesRibbon": _callbacks(),
    }


def classes() -> dict[str, str]:
    """Return the source of each class module. xlwings needs its own Dictionary on a Mac."""
    dictionary = _from_xlwings("addin/Dictionary.cls")
    return {"Dictionary": dictionary, "XlsparesEvents": _ours("Events.cls")}


def fingerprint() -> str:
    """Return a digest that two installations share only if each can serve the other's add-in."""
    return hashlib.sha256(repr((__version__, modules(), classes())).encode()).hexdigest()


def guard_of(procedure: str) -> str:
    return f"{procedure}Guarded"


def _ours(name: str) -> str:
    return (importlib.resources.files(__package__) / name).read_text("utf-8")


def _from_xlwings(name: str) -> str:
    return xlwings_files.read(name).decode("cp1252").replace("\r\n", "\n")


def _xlwings_module() -> str:
    source = _from_xlwings("xlwings_custom_addin.bas")
    for pattern, replacement in _SAFEGUARDS:
        source, count = re.subn(pattern, replacement, source)
        if not count:
            raise XlsparesError(
                "This version of xlwings differs from the one that xlspares knows how to make safe."
                " Run the xlspares installer again, or `pip install .` in xlspares' folder."
            )
    return source


def _text(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _guards() -> str:
    """Wrap each procedure that Python calls in a function that hands back any error as text.

    With no handler, Excel would stop at its End or Debug dialog before Python heard of it.
    """
    source = "\n".join(_ours(f"{name}.bas") for name in _CALLED_FROM_PYTHON)
    lines = ["Option Explicit", ""]
    for kind, name, parameters in re.findall(
        r"^Public (Sub|Function) (\w+)\((.*?)\)", source, re.M | re.S
    ):
        guard, passed = guard_of(name), ", ".join(re.findall(r"ByVal (\w+)", parameters))
        lines += [
            f"Private Function {guard}({parameters}) As String",
            "    On Error GoTo failed",
            '    If TypeName(Application.Caller) = "Range" Then Exit Function',
            f"    {name} {passed}" if kind == "Sub" else f"    {guard} = {name}({passed})",
            "    Exit Function",
            "failed:",
            f"    {guard} = {_text(FAILED)} & Err.Description",
            "End Function\n",
        ]
    return "\n".join(lines)


def _formulas() -> str:
    lines = ["Option Explicit", ""]
    for function in catalogue().values():
        lines += _wrapper(function)
    lines += ["Public Sub XlsparesDescribe()", "#If Not Mac Then"]
    for function in catalogue().values():
        helps = ", _\n            ".join(_text(argument.help) for argument in function.arguments)
        macro = f"""Macro:="'" & ThisWorkbook.Name & "'!{function.name}\""""
        lines += [
            f'    Application.MacroOptions {macro}, Category:="Spares", _',
            f"        Description:={_text(function.help)}, _",
            f"        ArgumentDescriptions:=Array({helps})",
        ]
    return "\n".join([*lines, "#End If", "End Sub", ""])


def _wrapper(function: Function) -> Iterator[str]:
    """Yield the VBA that xlwings would generate for a formula, with the ranges trimmed first."""
    name, names = function.name, [argument.name for argument in function.arguments]
    if function.takes_table:
        first = [
            "If XlsparesInDialog() Then",
            f'    {name} = "The plan is made when you press OK."',
            "    Exit Function",
            "End If",
        ]
        passed = ["XlsparesTable(table)", *(f"XlsparesSetting({other})" for other in names[1:])]
        passed.insert(function.origin_place, "XlsparesOrigin(table)")
    else:
        first = ["Dim height As Long", f"height = XlsparesHeight(Array({', '.join(names)}))"]
        passed = [f"XlsparesColumn({argument}, height)" for argument in names]
    parameters = (a.name if a.required else f"Optional {a.name}" for a in function.arguments)
    yield f"Public Function {name}({', '.join(parameters)})"
    yield f"Attribute {name}.VB_Description = {_text(function.help)}"
    yield "    #If Mac Then"
    yield f'        {name} = "Formulas need Excel for Windows. Use the buttons on the Spares tab."'
    yield "    #Else"
    yield "        On Error GoTo failed"
    yield from (f"        {line}" for line in first)
    yield f'        {name} = XlsparesPython().CallUDF("{UDF_MODULE}", "{name}", _'
    yield f"            Array({', '.join(passed)}), ThisWorkbook, Application.Caller)"
    yield "    #End If"
    yield "    Exit Function"
    yield "failed:"
    yield f"    {name} = Err.Description"
    yield "End Function\n"


def _callbacks() -> str:
    return "Option Explicit\n\n" + "\n".join(
        f"Public Sub {button.callback}(control As IRibbonControl)\n    XlsparesRun"
        f' "{button.action}", {button.needs_book}\nEnd Sub\n'
        for buttons in ribbon.groups().values()
        for button in buttons
    )
