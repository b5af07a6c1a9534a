"""These settings say how to read a table, whichever planner it is for."""

from xlspares.tables.schema import Setting
from xlspares.tables.text.dates import ORDERS

DECIMAL_MARK = Setting[str | None](
    label="Decimal mark",
    kind="choice",
    choices=("point", "comma"),
    help="Only needed when text such as 1.234 could be read in two ways.",
)
EXCHANGE_RATES = Setting[tuple[str, ...] | None](
    label="Exchange rates",
    kind="text",
    count="many",
    help="What one unit of each currency is worth in the budget's, such as USD=4.70; EUR=5.10.",
)
DATE_ORDER = Setting[str | None](
    label="Date order",
    kind="choice",
    choices=ORDERS,
    spellings=(("day first", "dmy"), ("month first", "mdy")),
    help="Only needed when dates such as 01/02/2024 could be read in two ways.",
)
HISTORY_PERIOD = Setting[str | None](
    label="History period",
    kind="choice",
    choices=("day", "week", "month", "quarter", "year"),
    spellings=tuple((f"{k}s", k) for k in ("day", "week", "month", "quarter", "year")),
    help="The length of one period of history, when the headers do not show it.",
)
HISTORY_START = Setting[float | None](
    label="History start",
    kind="date",
    help="The day from which the removals log is complete. By default, its first removal.",
)
HISTORY_END = Setting[float | None](
    label="History end",
    kind="date",
    help="The day up to which the removals log is complete. By default, its last removal.",
)
BLANKS = Setting[str | None](
    key="blanks",
    label="Blanks in history",
    kind="choice",
    choices=("zero", "missing"),
    aliases=("Blanks",),
    help="What a blank period means. By default 0, or no record if it is before the part's"
    " first entry and zeros are typed elsewhere.",
)
ISSUE_TYPES = Setting[tuple[str, ...] | None](
    label="Issue types",
    kind="text",
    count="many",
    help="The log's movement types that are demand, such as 261; 201. For a log with no types,"
    " negative or positive says which sign an issue has.",
)
HISTORY_SETTINGS = (DATE_ORDER, HISTORY_PERIOD, HISTORY_START, HISTORY_END, BLANKS, ISSUE_TYPES)
READING_SETTINGS = (DECIMAL_MARK, *HISTORY_SETTINGS, EXCHANGE_RATES)
"""These say how to read a table, and belong to every planner whose table they could suit."""
