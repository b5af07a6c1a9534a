"""These columns hold the stock levels that the user works to, or must keep."""

from dataclasses import replace

from xlspares.tables.schema import NOT_GIVEN, Column, Numbers

_STATISTICS = r"^(mean|average|avg|median|std?\.? ?dev\w*|sd)$"
"""Beside these headers, Min and Max describe the demand."""

MQR = Column[Numbers](
    label="MQR",
    kind="whole",
    help="Minimum quantity requirement: the stock that you are required to hold.",
    aliases=("Minimum quantity", "Minimum quantity requirement", "Minimum quantity required"),
    maximum=1e9,
    suspects=r"^(min|minimum)( stock| level| stock level)?$",
    blank=0.0,
)
MIN_STOCK = Column[Numbers](
    label="Min stock",
    kind="whole",
    help="The allocation holds at least this many.",
    aliases=("Min stock level", "Min level"),
    fallbacks=("Min", "Stock min", "Min inventory", "Min holding", "Min on hand"),
    fallbacks_unless_beside=_STATISTICS,
    maximum=1e9,
    blank=0.0,
)
MAX_STOCK = Column[Numbers](
    label="Max stock",
    kind="whole",
    help="The allocation buys no further than this.",
    aliases=("Max stock level", "Max level", "Max quantity"),
    fallbacks=("Max", "Stock max", "Max inventory", "Max holding", "Max on hand"),
    fallbacks_unless_beside=_STATISTICS,
)
REORDER_POINT = replace(
    MIN_STOCK,
    key="reorder_point",
    help="Your present reorder point, to compare with.",
    aliases=(*MIN_STOCK.aliases, "Reorder point", "Reorder level", "ROP", "ROL"),
    fallbacks=(*MIN_STOCK.fallbacks, "Minimum quantity"),
    minimum=-1,
    blank=NOT_GIVEN,
)
"""A stores system's Min is its reorder point, but a reorder point by another name is no floor."""
HIGHEST_PROTECTION = 0.99999
PROTECTION_LEVEL = Column[Numbers](
    label="Protection level",
    kind="share",
    help="The least chance that none of this part is backordered, such as 98%.",
    aliases=("Protection",),
    fallbacks=("Service level", "Target protection", "Confidence level"),
    maximum=HIGHEST_PROTECTION,
)
