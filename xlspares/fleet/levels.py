"""These columns hold the stock levels that the user works to, or must keep."""

from xlspares.tables.schema import Column, Numbers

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
    minimum=-1,
)
MAX_STOCK = Column[Numbers](
    label="Max stock",
    kind="whole",
    help="The allocation buys no further than this.",
    aliases=("Max stock level", "Max level", "Max quantity"),
    fallbacks=("Max", "Stock max", "Max inventory", "Max holding", "Max on hand"),
    fallbacks_unless_beside=_STATISTICS,
)
REORDER_POINT = Column[Numbers](
    label="Reorder point",
    kind="whole",
    help="Your present reorder point, to compare with. Unlike Min stock, it is never a floor.",
    aliases=("Reorder level", "ROP", "ROL"),
    fallbacks=("Minimum quantity",),
    fallbacks_unless_beside=_STATISTICS,
    in_templates=False,
    minimum=-1,
    maximum=1e9,
)
HIGHEST_PROTECTION = 0.99999
PROTECTION_LEVEL = Column[Numbers](
    label="Protection level",
    kind="share",
    help="The least chance that none of this part is backordered, such as 98%.",
    aliases=("Protection",),
    fallbacks=("Service level", "Target protection", "Confidence level"),
    maximum=HIGHEST_PROTECTION,
)
