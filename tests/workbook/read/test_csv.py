import csv
import io
import random

import pytest

from tests.cases import FILE_CASES, refusal
from xlspares.workbook.read import read_bytes, read_file

HEAD = "Teil,Name,Preis,Bedarf,Tage\nA,Pump,400,5,146\n"


def read(text):
    return read_bytes(text.encode(), "a.csv").grids[0]


def test_a_stray_quote_is_named_by_its_line():
    assert "line 3" in refusal(read_file, FILE_CASES / "stray_quote.csv")


@pytest.mark.parametrize(
    "rest",
    [
        'B,"O ring,20,12,60\nC,Bolt 1/2",85,120,30\n',
        'B,"O ring,20,12,60\nC,Bolt,85,120,30\n',
        'B,"O ring,20,12,60',
        'B,"O ring,20,12,60\nC,"Bolt, hex",85,120,30\n',
        'B,",20,12,60\nC,",85,120,30\n',
        'B,"O ring,,,\nC,Bolt 1/2",85,120,30\n',
        'B,Seal,20,12,"60\nC,Bolt,85,120,30"\n',
        '"Engine parts\nC,Bolt 1/2",85,120,30\n',
        'B,"O ring,20,12,60\n' + "C,Bolt,85,120,30\n" * 10_000,
    ],
    ids=range(9),
)
@pytest.mark.parametrize("separator", ",;\t")
def test_swallowed_rows_are_refused(rest, separator):
    message = refusal(read, (HEAD + rest).replace(",", separator))
    assert "A3: A quotation mark" in message and "line 3" in message


def test_lines_that_may_be_rows_or_one_cell_are_warned_of():
    grid = read('Part,Name,Cost\nA,Nut,1\nB,"Pump,TBA\nC,Bolt 1/2",5\n')
    assert "line 3" in str(grid.warnings[0])


def test_whatever_the_csv_module_writes_is_read_back():
    chance = random.Random(1)
    names = ["Nut", 'Bolt 1/2"', '"1/2" bolt', "Pump, fuel\nleft, aft", "a\n\nb", "1, 2\n3", ""]
    for _ in range(200):
        rows = [["Name", "Part", "Cost", "Demand", "Days", "Note"]]
        rows += ([chance.choice(names), f"P{n}", "5", "7", "30", "x"] for n in range(4))
        rows[2][5] = chance.choice(names)
        quoting = chance.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
        csv.writer(text := io.StringIO(), quoting=quoting).writerows(rows)
        assert read(text.getvalue()).rows == rows


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ('B,"1/2" bolt,20,12,60', '"1/2" bolt'),
        ('B,"1/2" x 3/4",20,12,60', '"1/2" x 3/4"'),
        ('B,Bolt 1/2" long,20,12,60', 'Bolt 1/2" long'),
        ('B,"Bolt, hex" M8,20,12,60', '"Bolt, hex" M8'),
        ('B, "Bolt, hex" ,20,12,60', "Bolt, hex"),
        ('"B","Bolt 1/2" long, zinc","20","12","60"', 'Bolt 1/2" long, zinc'),
        ('"B","Bolt 1/2"","20","12","60"', 'Bolt 1/2"'),
    ],
)
def test_inch_signs_stay_in_their_cells(line, name):
    assert read(f'{HEAD}{line}\nC,"a\nb",1,2,3\n').rows[2:] == [
        ["B", name, "20", "12", "60"],
        ["C", "a\nb", "1", "2", "3"],
    ]


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        (HEAD + "B,Seal,1,200,5,30\n", "F3"),
        (HEAD + "B,Seal, large,20,5,30\n", "F3"),
        (HEAD + "B,Seal, large, red,,5\n", "F3"),
        ("Report, Stores\nBudget,500\n" + HEAD + "B,Seal,1,200,5,30\n", "F5"),
        ("Teil,Name,Ort,Preis\nA,Pump,Nord,1,200\nB,Nut,Ost,2,500\n", "E2"),
        ("Time,Failed\n950,1\n1,200,0\n", "C3"),
        ("Time,Failed\n1,950,1\n1,200,0\n", "C2"),
        ("Time\n950\n1,200\n", "B3"),
        ("Part,Note,Date\nA,Worn,2024-01-05\nB,Worn, bent,2024-02-05\n", "D3"),
        ("Part,Cost,2022,2023\nA,5,1,2\nB,1,200,3,4\n", "E3"),
        ("Part,Cost,Days,,Budget,500\nA,5,30\nB,1,200,30\n", "D3"),
        ("Part,Cost,Days,\nA,5,30,\nB,1,200,30,\n", "D3"),
    ],
)
def test_an_unquoted_separator_is_refused_in_any_table(text, cell):
    assert f"{cell}: The row has more cells" in refusal(read, text)


def test_a_split_figure_that_only_pushes_out_an_empty_cell_is_warned_of():
    assert "D4" in str(read("Part,Cost,Stock\nA,5,1\nB,6,\nC,1,200,\n").warnings[0])


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "B,Seal,20,5,30,,Budget,500\nC,Nut,1,2,3,,Fleet size,10\n",
        HEAD + "B,Seal,20,5,30,\n",
        HEAD + "\nStock report,,,,,,Page,2\nStock report,,,,,2024-01-05\n",
        HEAD + "Prices are from North, South, East, West, Depot, and others\n",
        "Part,Date\nA,2024-01-05\n\n" + HEAD,
        "Prepared by,Stores,June\nPart,Cost,12,24,48\nA,5,1,2,3\nB,6,1,2,3\n",
        "Pump lives\n120,1,Seal\n340,0\n410,1\n",
        "Pump lives,North\n120,1,Seal\n340,0,None\n",
        "120,F\n340,S,still fitted\n",
        "Part,Cost,Days,\nA,5,30,note\nB,6,30\n",
    ],
)
def test_longer_rows_that_shift_nothing_are_read(text):
    grid = read(text)
    assert (grid.rows, grid.warnings) == (
        list(csv.reader(io.StringIO(text), skipinitialspace=True)),
        (),
    )


@pytest.mark.parametrize("name", sorted({p.name for p in FILE_CASES.glob("*.csv")}))
def test_ordinary_exports_raise_no_doubt(name):
    assert name == "stray_quote.csv" or not read_file(FILE_CASES / name).grids[0].warnings
