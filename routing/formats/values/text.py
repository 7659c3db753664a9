"""Every cell reaches the readers as text."""

import re
import unicodedata

# Terminal colour codes, control characters, invisible marks and halves of surrogate pairs.
_UNSEEN = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u200b\u202a-\u202e\u2060\ufeff\ud800-\udfff]"
)
_DASHES = str.maketrans(dict.fromkeys("−‐‑‒–—", "-") | {"\u200e": "", "\u200f": ""})
_NO_VALUE = {"n/a", "na", "n.a.", "nan", "nat", "null", "none", "nil", "<na>"}


class Typed(str):
    """A number or a date that a workbook stored as one, so its spelling is ours and not the planner's."""


def clean(cell: str) -> str:
    """The cell as the planner sees it."""
    if cell.isascii() and cell.isprintable():
        return cell if isinstance(cell, Typed) else cell.strip()
    return unicodedata.normalize("NFC", _UNSEEN.sub("", cell)).replace("\r\n", "\n").replace("\r", "\n").strip()


def plain(cell: str) -> str:
    """In lower case, with ordinary digits, dashes and spaces."""
    return " ".join(unicodedata.normalize("NFKC", clean(cell)).translate(_DASHES).casefold().split())


def unaccented(cell: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFD", plain(cell)) if not unicodedata.combining(letter))


def is_dash(cell: str) -> bool:
    """Blank, or the dash that people type for nothing."""
    return not (cell.isascii() and cell[:1].isalnum()) and not plain(cell).strip("-")


def says_no_value(cell: str) -> bool:
    return plain(cell) in _NO_VALUE
