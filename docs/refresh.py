"""Rewrites the files that are made from the planners' declarations. Tests keep them current."""

import runpy
from pathlib import Path

import xlspares
from xlspares.workbook import templates
from xlspares.workbook.pages import reference

ROOT = Path(__file__).parents[1]


def reference_page() -> str:
    lines = ["# Columns, settings and formulas", "", "`python docs/refresh.py` writes this page."]
    for table in (
        reference.columns_table(),
        reference.settings_table(),
        reference.formulas_table(),
    ):
        lines += ["", f"## {table.title}", "", table.note]
        grouped, group = table.title != "Formulas", None
        headers = [field.header for field in table.fields][grouped:]
        for row in (list(row.values()) for row in table):
            if group != (group := row[0] if grouped else ""):
                lines += ["", f"### {group}"] if grouped else []
                lines += ["", f"| {' | '.join(headers)} |", "|" + "---|" * len(headers)]
            cells = (f"`{cell}`" if cell[:1] in ("=", "-") else cell for cell in row[grouped:])
            lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    (ROOT / "docs" / "reference.md").write_text(reference_page(), "utf-8")
    with_output = runpy.run_path(str(ROOT / "docs" / "worked.py"))["with_output"]
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        page.write_text(with_output(page.read_text("utf-8")), "utf-8", newline="\n")
    for name in (templates.BLANK, *templates.example_names()):
        xlspares.new(ROOT / "workbook_templates" / f"{name}.xlsx", name, force=True)
