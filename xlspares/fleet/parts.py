"""These columns name a part."""

from xlspares.tables.schema import Column, Texts, names_in

PART_NUMBER = Column[Texts](
    label="Part number",
    kind="text",
    help="Your own number for the part. It is kept exactly as typed.",
    aliases=names_in(
        "P/N, Part, Part ID, Part code, Part ref, Item, Item number, Item code, Item ID, Item ref,"
        " Item ref number, SKU, SKU number, Material, Material number, NSN, Stock number,"
        " Stock code, Article number, LRU"
    ),
    fallbacks=names_in(
        "Manufacturer part number, Mfr part number, Mfg part number, MPN, OEM part number,"
        " Spare part, Spare part number, Part NSN, NIIN, Material code, Material ID, MATNR,"
        " SKU code, SKU ID, Catalogue number, Catalog number, Product number, Product code,"
        " Product ID, Article code, Article, Product, Code, ITEMNUM, Spare part ID,"
        " Spare part code, Spare ID"
    ),
    names="part",
    required=True,
)
DESCRIPTION = Column[Texts](
    label="Description",
    kind="text",
    help="What the part is. It is only copied to the results.",
    aliases=names_in(
        "Desc, Name, Part name, Item name, Part description, Item description,"
        " Material description, Nomenclature, Component"
    ),
    fallbacks=("Short text", "Material text", "Product name", "Product description", "MAKTX"),
    is_free_text=True,
)
