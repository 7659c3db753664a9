"""What programs and people write where there is no route: a word, -1, 0, or a number that no leg could take."""

import re
from collections.abc import Sequence

import numpy as np

from routing.engine.model.clock import DAY
from routing.engine.model.geometry import metres_between
from routing.engine.model.place import Place
from routing.engine.numerics.arrays import Bools, Floats
from routing.engine.numerics.curves import Curves
from routing.formats.tables.labels import coordinates_at
from routing.formats.values.durations import LONGEST
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import unaccented

_WORDS = re.compile(
    r"\+?inf(?:inity|inite)?|∞|no[ _]?(?:route|path)(?: found)?|unreachable|zero_results|not[ _]found|route_not_found"
    r"|keine route|pas de route|sin ruta|nessun percorso"
)
_NINES = re.compile(r"9{3,}(?:\.9+)?")
_ROUND = re.compile(r"10{3,}|3276[78]|6553[56]|86400")
_MOST_MARKS = 3
_APART_METRES = 1000


def says_no_route(cell: str) -> bool:
    """Of a cell that is no duration."""
    number = simple_number(cell)
    return (
        bool(_WORDS.fullmatch(unaccented(cell))) if number is None else number in (-1, -999, -9999) or number > LONGEST
    )


def take_out_marks(values: Floats, scale: float) -> tuple[Bools, list[str]]:
    """Blanks the largest values if they are marks. Gives the rows that had one, and the marks as they were written.

    A mark stands far above every real value, and the more it looks like one, the less far it need be.
    """
    levels = [float(np.fmax.reduce(values, axis=None, initial=0.0))]
    while len(levels) <= _MOST_MARKS and levels[-1] >= 999 * min(scale, 1):
        levels.append(float(np.max(values, where=values < levels[-1], initial=0.0)))
    written = [f"{level / scale:.10g}" for level in levels]
    for last in reversed(range(len(levels) - 1)):
        real = levels[last + 1]
        if real and all(levels[k] > real * _gap(written[k], levels[k]) for k in range(last + 1)):
            marked = values > real
            values[marked] = np.nan
            return np.asarray(marked.any(axis=1)), written[: last + 1]
    return np.zeros(len(values), bool), []


def _gap(written: str, minutes: float) -> float:
    if _NINES.fullmatch(written):
        return 1.5 if float(written) >= 9999 else 4
    if _ROUND.fullmatch(written):
        return 8
    return 20 if minutes > 2 * DAY else np.inf


def zero_legs(ids: Sequence[str], curves: Curves, known: Sequence[Place]) -> list[str]:
    """The legs that take no time, though their ends lie apart. Such a leg would draw every tour to it."""
    pairs = np.unique(np.searchsorted(curves.offsets, np.flatnonzero(curves.minutes == 0), side="right") - 1)
    points = coordinates_at(ids, known)
    origins, targets = np.divmod(pairs, len(ids))
    apart = metres_between(points[origins], points[targets]) > _APART_METRES
    return [f"{ids[origin]} to {ids[target]}" for origin, target in zip(origins[apart], targets[apart], strict=True)]
