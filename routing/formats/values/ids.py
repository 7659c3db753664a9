"""Ids, which must match between files that different programs saved."""

import re
from collections import defaultdict
from collections.abc import Iterable

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT
from routing.formats.findings import quoted
from routing.formats.limits import MAX_ID_CHARACTERS
from routing.formats.values.text import clean, plain, unaccented

FORMER_DEPOT = "former depot"
"""The id of the site called `depot` once another is chosen as the depot."""

# ="007" and '007 keep a spreadsheet from dropping the zeros; 7.0 is a whole number that passed through a float.
_DRESSED = re.compile(r"=\"(.*)\"|'(\d+)|(\d+)\.0")
_NUMBER = re.compile(r"(\d+)(?:[.,](\d+))?", re.ASCII)
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|[A-Z/0]+[!?])|=formula")


def parse_id(cell: str) -> str:
    text = " ".join(clean(cell).split())
    if match := _DRESSED.fullmatch(text):
        text = match[1] or match[2] or match[3] or ""
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise InputError(f"{quoted(text)} is a formula that gave no value, not an id.")
    if len(text) > MAX_ID_CHARACTERS:
        raise InputError(f"The id {quoted(text)} is longer than {MAX_ID_CHARACTERS} characters.")
    return DEPOT if unaccented(text) == DEPOT else text


def loose(site_id: str) -> str:
    """Equal for ids that differ only as spreadsheets and typing make them: `007` and `7`, `s1` and `S1`."""
    text = plain(site_id).replace("’", "'").rstrip(".")
    if match := _NUMBER.fullmatch(text):
        return f"{match[1].lstrip('0')}.{(match[2] or '').rstrip('0')}"
    return text


def spellings(ids: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """The known id for each of `ids` that is one, or that is loosely one when neither side has a rival."""
    ours, theirs = set(ids), set(known)
    groups: dict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, names in enumerate((ours, theirs)):
        for name in names:
            groups[loose(name)][side].append(name)
    matches = {mine[0]: other[0] for mine, other in groups.values() if len(mine) == len(other) == 1}
    return matches | {name: name for name in ours & theirs}


def id_at(lat: float, lon: float) -> str:
    """An id for a row that has none. Only a place at the very same spot can have it too."""
    return f"{abs(lat):.5f}{'S' if lat < 0 else 'N'}_{abs(lon):.5f}{'W' if lon < 0 else 'E'}"
