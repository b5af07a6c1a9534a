"""This package lays reports out as pages, which files, Excel and Calc all draw alike."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

from xlspares.cautions import Concern
from xlspares.planners.core.report import Report
from xlspares.tables.text.phrases import listed
from xlspares.workbook.ooxml.ownership import SheetNames
from xlspares.workbook.pages import summary_sheet
from xlspares.workbook.pages.chart_data import ChartData
from xlspares.workbook.pages.detail_sheets import details_page, lines_page
from xlspares.workbook.pages.order_sheet import order_page
from xlspares.workbook.pages.page import Page
from xlspares.workbook.pages.styling import titled_page
from xlspares.workbook.pages.table_sheet import Places, table_page

# Every run renews these sheets.
_OWN = "Summary", "Order sheet", "Details", "Warnings", "Assumptions", "What was read", "Chart data"


def result_pages(reports: Sequence[Report], names: SheetNames, complete: bool) -> list[Page]:
    """Lay out every result sheet: first the Summary, then the order and the leading plan.

    With `complete`, these are all the reports that the workbook's inputs give, so any other result
    sheet is out of date. It is emptied, since deleting it would break references to it.
    """
    own = {title: names.choose(title) for title in _OWN}
    lead, data = summary_sheet.leading(reports), ChartData(own["Chart data"])
    tables = {
        names.choose(table.title): table
        for report in sorted(reports, key=lambda report: report is not lead)
        for table in report.results
        if table.place == "sheet" and (len(table) or names.choose(table.title) in names.ours)
    }
    earlier = [name for name in names.ours if name not in (*own.values(), *tables)]
    if earlier and not complete:
        warning = (
            f"These sheets are from an earlier run, and may be out of date: {listed(earlier, 30)}."
        )
        cautions = Concern.STALE.caution(warning), *reports[0].cautions
        reports = [replace(reports[0], cautions=cautions), *reports[1:]]
    plan = lead.tables[lead.overview.plan] if lead.overview else lead.results[0]
    plan_sheet = names.choose(plan.title)
    places = Places(plan_sheet, plan) if plan.live else None
    has_order = lead.overview and any(lines.units.any() for lines in lead.overview.order)
    alarm = summary_sheet.stopped_planners(reports)
    order = [order_page(own["Order sheet"], lead, places, alarm)] if has_order else []
    details, starts = details_page(own["Details"], reports, data)
    sections: dict[str, Sequence[tuple[str, Sequence[str]]]] = {
        "Warnings": list(summary_sheet.warnings_of(reports).items()),
        "Assumptions": [(report.title, report.assumptions) for report in reports],
        "What was read": [(report.title, report.reading) for report in reports],
    }
    if summary_sheet.has_room_for_warnings(reports):
        del sections["Warnings"]
    behind = [details, *(lines_page(own[title], title, said) for title, said in sections.items())]
    linked = [page.name for page in order] + ([plan_sheet] if plan_sheet in tables else [])
    linked += [names.choose(t.title) for t in lead.results if t.key == "mqr_review"]
    linked += [own[title] for title in ("Details", "Assumptions", "What was read")]
    links = summary_sheet.Links(linked, details.name, starts, own["Warnings"], places)
    first = summary_sheet.summary_page(own["Summary"], reports, data, links)
    pages = [first, *order, *itertools.starmap(table_page, tables.items()), *behind]
    pages += [data.page] if data.page.widths else []
    drawn = {page.name for page in pages}
    stale = (name for name in names.ours if name not in drawn and (complete or name not in earlier))
    note = "The last run had no results for this sheet. You can delete it."
    return pages + [titled_page(name, name, note) for name in stale]
