"""These commands set up a spreadsheet's add-in, and check it."""

from pathlib import Path

import click

from xlspares.cli import terminal


@click.group(short_help="Install, uninstall or build the Excel add-in.")
def excel() -> None:
    """The Excel add-in: a Spares ribbon, and on Windows, formulas such as =EBO_ALLOC."""


@excel.command("install")
def excel_install() -> None:
    """Put the add-in where Excel loads it, pointed at this Python, and check the set-up."""
    from xlspares.hosts.excel.install import install

    for path in install():
        click.echo(f"Wrote {path}")
    click.echo("Restart Excel, then press Self-test on the Spares tab.")


@excel.command("uninstall")
def excel_uninstall() -> None:
    """Remove what `install` wrote."""
    from xlspares.hosts.excel.install import uninstall

    click.echo("\n".join(f"Removed {path}" for path in uninstall()) or "It was not installed.")


@excel.command("build")
@click.argument("file", metavar="FILE.xlam", type=click.Path(path_type=Path))
def excel_build(file: Path) -> None:
    """Only write the add-in, on any system."""
    from xlspares.hosts.excel.build import build

    build(file)
    click.echo(f"Saved {file}")


@click.group(short_help="Install or uninstall the LibreOffice Calc extension.")
def calc() -> None:
    """The LibreOffice Calc extension: the same formulas, and a Run plan button."""


@calc.command("install")
def calc_install() -> None:
    """Add the extension, pointed at this Python. Close LibreOffice first."""
    from xlspares.hosts.calc.install import install

    install()
    click.echo("Installed. Start Calc, and look for the Spares menu.")


@calc.command("uninstall")
def calc_uninstall() -> None:
    """Remove the extension. Close LibreOffice first."""
    from xlspares.hosts.calc.install import uninstall

    click.echo("Removed." if uninstall() else "It was not installed.")


@click.command()
def doctor() -> None:
    """Check for known set-up faults, and print the remedy for each."""
    from xlspares.hosts.doctor import diagnoses

    faults = 0
    for diagnosis in diagnoses():
        mark = {True: "ok  ", False: "FAIL", None: "note"}[diagnosis.holds]
        click.echo(f"{mark}  {diagnosis.claim}")
        if not diagnosis.holds:
            click.echo(terminal.paragraphs([diagnosis.remedy], " " * 6))
        faults += diagnosis.holds is False
    raise SystemExit(int(faults > 0))
