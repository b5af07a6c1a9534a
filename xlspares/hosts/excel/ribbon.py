"""This defines the Spares tab, which has a button for each planner that declares one."""

from dataclasses import dataclass

from xlspares.hosts.buttons import RUN_ALL
from xlspares.planners import all_planners
from xlspares.workbook.ooxml.markup import tag

_MAIN = {"budget": "AccountingFormat", "allocate": "ChartInsert"}


@dataclass(frozen=True)
class Button:
    action: str
    label: str
    tip: str
    image: str = ""
    """This names one of Office's own icons. A button that has one is large."""

    @property
    def needs_book(self) -> bool:
        return self not in (_NEW, _EXAMPLE, _HELP, _SELF_TEST)

    @property
    def callback(self) -> str:
        return "Xlspares_" + self.action.replace("-", "_")


_RUN_ALL = Button(
    RUN_ALL, "Run all", "Run every planner for which this workbook holds inputs.", "MacroPlay"
)
_CHECK = Button(
    "check",
    "Check inputs",
    "Select the first cell that cannot be read, and list the rest.",
    "Spelling",
)
_COLUMNS = Button("columns", "Columns", "Say which header is which, with units and defaults.")
_NEW = Button("new", "New workbook", "A blank workbook with a sheet for each planner.", "FileNew")
_EXAMPLE = Button(
    "example", "Example", "A workbook of made-up data to try the buttons on.", "FileOpen"
)
_HELP = Button("help", "Help", "How to start, and every column, setting and formula.", "Help")
_SELF_TEST = Button(
    "self-test",
    "Self-test",
    "Confirm that macros and formulas work in this Excel.",
    "AcceptInvitation",
)


def groups() -> dict[str, list[Button]]:
    declared = (planner for planner in all_planners().values() if planner.button)
    planners = [Button(p.name, p.button, p.question, _MAIN.get(p.name, "")) for p in declared]
    return {
        "Plan": [*(button for button in planners if button.image), _RUN_ALL],
        "More questions": [button for button in planners if not button.image],
        "Workbook": [_CHECK, _NEW, _EXAMPLE, _COLUMNS],
        "Support": [_HELP, _SELF_TEST],
    }


def ribbon_xml() -> str:
    def button_xml(button: Button) -> str:
        look = {"size": "large", "imageMso": button.image} if button.image else {}
        names = {"id": button.callback + "_button", "label": button.label, "supertip": button.tip}
        return tag("button", {**names, "onAction": button.callback, **look})

    body = ""
    for index, (label, buttons) in enumerate(groups().items()):
        names = {"id": f"XlsparesGroup{index}", "label": label}
        body += tag("group", names, "".join(map(button_xml, buttons)))
    return (
        '<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui"><ribbon><tabs><tab'
        f' id="XlsparesTab" label="Spares">{body}</tab></tabs></ribbon></customUI>'
    )
