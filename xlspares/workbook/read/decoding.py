"""This turns bytes into text, in whatever encoding a file was saved with."""

import codecs
import contextlib
import locale
import re
import sys

_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
_DECLARED = re.compile(
    rb"""<(?:meta\s[^<>]*?charset|\?xml\s[^<>]*?encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE
)


def decode(data: bytes, file_name: str, declared: str = "") -> tuple[str, tuple[str, ...]]:
    """Return the text and any warnings. UTF-8 is tried first, whatever an export declares."""
    encoding = next((name for name in _MARKS if data.startswith(_MARKS[name])), "utf-8-sig")
    for name, zeros in (("utf-16-le", data[1:200:2]), ("utf-16-be", data[0:200:2])):
        if encoding == "utf-8-sig" and zeros.count(0) > len(zeros) / 2:
            encoding = name
    try:
        return data.decode(encoding).rstrip("\x1a\0"), ()
    except UnicodeDecodeError:
        text = data.decode(encoding, "replace")
    if encoding == "utf-8-sig" and (page := _declared_page(data, declared)):
        with contextlib.suppress(LookupError, UnicodeError):
            return data.decode(page), ()
    unreadable = text.count("\ufffd")
    if encoding != "utf-8-sig" or len(text) - len(text.encode("ascii", "ignore")) > 3 * unreadable:
        return text, (f"{file_name} has bytes that are no letter, which are shown as \ufffd.",)
    # On Windows, a file with no mark was most likely saved in this computer's own code page.
    page = locale.getencoding() if sys.platform == "win32" else "cp1252"
    warning = (
        f"{file_name} does not say how its letters are encoded, so it is read as {page}. "
        "If names look wrong, save it as CSV UTF-8."
    )
    return data.removeprefix(codecs.BOM_UTF8).decode(page, "backslashreplace"), (warning,)


def _declared_page(data: bytes, declared: str) -> str:
    found = _DECLARED.search(data, 0, 4096)
    try:
        name = codecs.lookup(declared or (found[1].decode() if found else "")).name
    except (LookupError, ValueError):
        return ""
    # As browsers do, take these names for the Windows code pages that extend them.
    wider = {"iso8859-1": "cp1252", "gb2312": "gbk", "shift_jis": "cp932", "euc_kr": "cp949"}
    return "" if name.startswith("utf") else wider.get(name, name)
