"""Any locale and layout gives the same plan, and no cells give a crash."""

import contextlib
import csv
import datetime as dt
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import xlspares
from xlspares.planners import all_planners
from xlspares.planners.core.request import Request
from xlspares.planners.core.running import run_planner
from xlspares.tables.grid import CellError, Grid
from xlspares.workbook.ooxml.ownership import SheetNames
from xlspares.workbook.pages import result_pages
from xlspares.workbook.read import read_bytes

CLEAN = [
    [
        "Part number",
        "Description",
        "Unit cost",
        "Demand per year",
        "Lead time (days)",
        "Current stock",
    ],
    ["0112233", "Pump; main", 12_500.25, 4.5, 120, 1],
    ["12E3", 'Seal, 1/2"', 6.75, 1200.5, 30, 0],
    ["NA", "Démarreur", 1_234_567.5, 0.25, 400, 0],
]
SYNONYMS = [
    ["P/N", "SKU", "PART NO."],
    ["Name", "description"],
    ["Price", "Cost (RM)"],
    ["Annual demand", "Removals per year"],
    ["LT (days)", "lead_time_days"],
    ["SOH", "On hand"],
]


@given(
    marks=st.sampled_from([(".", ""), (".", ","), (",", "."), (",", " "), (",", ""), (".", "'")]),
    currency=st.sampled_from(["{}", "RM {}", "{} €", "£{}"]),
    separator=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    header=st.tuples(*map(st.sampled_from, SYNONYMS)),
    order=st.permutations(range(6)),
    margin=st.integers(0, 2),
    above=st.lists(
        st.sampled_from([[], ["Spares list"], ["Prepared by", "Stores"], ["# export, 2024"]]),
        max_size=3,
    ),
    total=st.booleans(),
)
def test_a_table_in_any_locale_and_layout_gives_the_same_plan(
    marks, currency, separator, encoding, header, order, margin, above, total
):
    def typed(cell):
        return (
            cell
            if isinstance(cell, str)
            else f"{cell:,}".translate({ord("."): marks[0], ord(","): marks[1]})
        )

    rows = [
        header,
        *([*row[:2], currency.format(typed(row[2])), *map(typed, row[3:])] for row in CLEAN[1:]),
    ]
    rows += [["Total", "", typed(1_247_074.5), "", "", "1"]] * total
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(
        [*above, *([""] * margin + [row[i] for i in order] for row in rows)]
    )
    source = read_bytes(text.getvalue().encode(encoding), "parts.csv")
    found = run_planner(all_planners()["allocate"], Request(source.grids, {"budget": 1.3e6}))
    assert list(found.tables["plan"]) == [
        approx(row) for row in xlspares.allocate(CLEAN, budget=1.3e6).tables["plan"]
    ]


CELLS = st.one_of(
    st.sampled_from(
        [
            None,
            "",
            0,
            1,
            -1,
            0.5,
            1e-11,
            1e-3,
            999,
            1e6,
            1e9,
            1e15,
            10**400,
            True,
            "Total",
            "Depot",
            "1,5",
            "50%",
            "=A1",
            "yes",
            CellError("#N/A"),
            dt.time(1),
            dt.timedelta(1),
        ]
    ),
    st.floats(),
    st.floats(0, 1e4),
    st.text(max_size=6),
    st.dates(),
)


@pytest.mark.parametrize("planner", all_planners().values(), ids=list(all_planners()))
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_any_cells_give_a_plan_or_an_input_error(planner, data):
    example = planner.examples[0]
    rows = [list(row) for row in example.rows()[:13]]
    options = {
        s.key: example.settings[s.key] for s in planner.settings if s.key in example.settings
    }
    options |= {
        key: value
        for key, value in (("time_limit", 1), ("years", 40))
        if key in [s.key for s in planner.settings]
    }
    places = st.tuples(
        st.integers(0, len(rows) - 1),
        st.integers(0, min(len(rows[0]), 17) - 1),
        CELLS,
        st.booleans(),
    )
    for row, column, cell, whole_column in data.draw(st.lists(places, max_size=3)):
        for line in rows[1:] if whole_column else [rows[row]]:
            line[column] = cell
    for setting in (
        data.draw(st.lists(st.sampled_from(planner.settings), max_size=2))
        if planner.settings
        else ()
    ):
        if setting.key != "time_limit":
            options[setting.key] = data.draw(
                st.sampled_from(setting.choices) if setting.choices else CELLS
            )
    with contextlib.suppress(xlspares.InputError):
        report = run_planner(planner, Request([Grid("Sheet", rows)], options))
        json.dumps(report.to_dict(), allow_nan=False)
        shown = [
            str(cell)
            for page in result_pages([report], SheetNames(), True)
            for strip in page.strips
            for cell in strip.values
        ]
        assert not {"nan", "inf", "-inf"} & {
            word.strip(".,()") for text in shown for word in text.split()
        } - {str(c).lower() for row in rows for c in row}
