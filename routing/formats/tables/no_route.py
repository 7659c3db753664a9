"""What programs and people write where there is no route: a word, -1, or a number that no leg could take."""

import re

import numpy as np

from routing.engine.model.clock import DAY
from routing.engine.numerics.arrays import Bools, Floats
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
