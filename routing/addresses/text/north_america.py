"""What only an address in the United States or Canada means by its state, its dash and its slash."""

import re

_STATES = """al alabama, ak alaska, az arizona, ar arkansas, ca california, co colorado, ct connecticut, de delaware,
    dc district of columbia, fl florida, ga georgia, hi hawaii, id idaho, il illinois, in indiana, ia iowa, ks kansas,
    ky kentucky, la louisiana, me maine, md maryland, ma massachusetts, mi michigan, mn minnesota, ms mississippi,
    mo missouri, mt montana, ne nebraska, nv nevada, nh new hampshire, nj new jersey, nm new mexico, ny new york,
    nc north carolina, nd north dakota, oh ohio, ok oklahoma, or oregon, pa pennsylvania, pr puerto rico,
    ri rhode island, sc south carolina, sd south dakota, tn tennessee, tx texas, ut utah, vt vermont, va virginia,
    wa washington, wv west virginia, wi wisconsin, wy wyoming"""
_PROVINCES = """ab alberta, bc british columbia, mb manitoba, nb new brunswick, nl newfoundland and labrador,
    ns nova scotia, nt northwest territories, nu nunavut, on ontario, pe prince edward island, qc quebec,
    sk saskatchewan, yt yukon"""


def _any_of(regions: str) -> str:
    """A pattern for their codes, also with full stops, and their names."""
    pairs = (region.strip().split(" ", 1) for region in regions.split(","))
    return "|".join(rf"{code[0]}\.?{code[1]}|{name}" for code, name in pairs)


_CANADIAN_POSTCODE = r"\b[a-z]\d[a-z] ?\d[a-z]\d\b"
_END = r"(?:\W+(?:usa?|u\.s\.a?|united states(?: of america)?|canada))?\W*$"
_STATE = re.compile(
    rf"(?<=[ ,])({_any_of(_STATES)}|{_any_of(_PROVINCES)})(?:\W+(\d{{5}}(?:-\d{{4}})?|{_CANADIAN_POSTCODE}))?{_END}"
)
_IN_CANADA = re.compile(rf"{_CANADIAN_POSTCODE}|\bcanada\W*$|[ ,](?!nl\b|sk\b)(?:{_any_of(_PROVINCES)})\W*$")


def state_in(folded: str) -> range:
    """The letters of the state or province that ends an address, before any postcode and country."""
    match = _STATE.search(folded)
    return range(*match.span(1)) if match else range(0)


def with_plain_number(folded: str) -> str:
    """Canada's 5-123 Main St is unit 5 of number 123, and 3001/2 Main St in either country is 300 1/2."""
    if _IN_CANADA.search(folded):
        folded = re.sub(r"^\W*(?:(?:unit|apt|suite)\W*)?([a-z]{0,2}\d{1,4}[a-z]?) ?- ?(?=\d)", r"unit \1, ", folded)
    return re.sub(r"^(\d+)(1/2 )", r"\1 \2", folded) if state_in(folded) else folded
