"""Priorities as words or numbers, and which way the numbers run."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.columns.evidence import CELLS_JUDGED
from routing.formats.columns.headings import by_word, heading_words
from routing.formats.findings import Finding, choices, quoted
from routing.formats.values.amounts import converted, measure_of
from routing.formats.values.flags import are_yes_or_no
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import unaccented

# The usual level is 0, as a blank is.
_LEVELS = by_word(
    {
        -2: "lowest",
        -1: "l low basse faible niedrig gering baja bajo bassa baixa baixo laag",
        0: "m medium regular normal normale normaal standard moyenne mittel media medio no false non nein nao",
        1: "h high haute elevee hoch alta alto hoog express yes true x oui ja si sim",
        2: "c critical highest urgent urgente critique kritisch dringend critica critico spoed",
    }
)
_HIGH = "most|high|top|first|urgent|max|best|hoch|dringend|wichtig|haut|alt[ao]|mayor|maior|hoog"
_LOW = "least|low|last|min|niedrig|gering|bass|faible|baj[ao]|baix|menor|laag"
# As in `1 = most urgent`, `5 highest` and `lower first`.
_LEGEND = re.compile(
    rf"\b(\d+|lower|lowest|smaller|higher|highest) (?:is |the |ist |am |la |plus |mas )*(?:({_LOW})|{_HIGH})"
)


@lru_cache(maxsize=2000)
def parse_priority(cell: str) -> float:
    number = simple_number(cell)
    if number is None and (number := _LEVELS.get(unaccented(cell).removesuffix(" priority"))) is None:
        raise InputError(f"{quoted(cell)} is not a priority: a number, or low, medium, high or critical.")
    return float(number)


def are_levels(cells: Sequence[str]) -> bool:
    """Words such as high and low. Single letters may be sizes, and yes or no anything."""
    words = {unaccented(cell).removesuffix(" priority") for cell in cells[:CELLS_JUDGED]}
    telling = [word for word in words if _LEVELS.get(word) and len(word) > 1 and not are_yes_or_no([word])]
    return bool(telling) and words <= _LEVELS.keys()


def names_priority(heading: str) -> bool:
    return any(re.match("prio(ri|$)|urgen|dringlich|importan[cz]", word) for word in heading_words(heading))


def first_by_heading(heading: str) -> str | None:
    """`lowest` or `highest`, if the heading says which numbers go first."""
    if not (legend := _LEGEND.search(" ".join(heading_words(heading)))):
        return None
    of_small_numbers = legend[1] in ("0", "1", "lower", "lowest", "smaller")
    return "lowest" if of_small_numbers != bool(legend[2]) else "highest"


def ask_direction(
    heading: str, cells: Sequence[str], places: Sequence[Place], vans: Sequence[Vehicle], first: str | None
) -> list[Finding]:
    """Under our own heading the direction is known, so only a day that cannot fit is worth the question."""
    numbers = {number for cell in set(cells) if (number := simple_number(cell)) is not None}
    if first or first_by_heading(heading) or len(numbers) < 2 or min(numbers) < 0 or not vans:
        return []
    limited = any(van.shift_end or van.max_minutes or van.max_km or van.max_stops for van in vans)
    too_much = _exceeds_the_room(places, vans)
    if not too_much and not (limited and heading != "priority"):
        return []
    low, high = f"{min(numbers):g}", f"{max(numbers):g}"
    cause = "The vans cannot carry every order, so" if too_much else "If the vans cannot serve everyone,"
    message = f"{cause} this column decides who is left out. Which goes first? For now, {high} goes before {low}."
    answers = choices("priority_first", [("lowest", f"{low} goes first"), ("highest", f"{high} goes first")])
    return [Finding(message, None, heading, "warning", "priority_first", answers)]


def _exceeds_the_room(places: Sequence[Place], vans: Sequence[Vehicle]) -> bool:
    if any(van.reload_minutes is not None for van in vans):
        return False
    totals: Counter[str] = Counter()
    for place in places:
        totals.update(place.loads if place.id != DEPOT and not place.pickup_from else {})
    return any(total > sum(_room(van, kind) for van in vans) for kind, total in totals.items())


def _room(van: Vehicle, load: str) -> float:
    """A load or a capacity without a unit is taken to be of the other's kind."""
    fitting = [kind for kind in van.capacities if measure_of(kind) == measure_of(load) or "" in (kind, load)]
    return min((converted(van.capacities[kind], kind, load) for kind in fitting), default=float("inf"))
