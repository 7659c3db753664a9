"""The unit of a table's plain numbers: what the table says, and what the speeds that they imply allow."""

from collections.abc import Sequence

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.geometry import metres_between
from routing.engine.model.place import Place
from routing.formats.findings import Finding, choices, quoted
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.tables.labels import coordinates_at
from routing.formats.tables.rows.points import PointRows
from routing.formats.tables.shape.layout import Layout
from routing.formats.tables.shape.notes import time_unit
from routing.formats.values.durations import MINUTES_IN, Durations

# In km/h along the straight line. The fastest is under 60 times the slowest, so only one unit can fit.
_DRIVING = (5.0, 130.0)
_BELIEVABLE = (1.0, 300.0)
# Between neighbours, parking and rounding outweigh the drive.
_APART_METRES = 200
_ROWS_SAMPLED = 20_000
_UNUSUAL_MINUTES = 120


class UnitColumn(dict[str, Durations]):
    """By the cell that names a row's unit, what reads its value."""

    def __init__(self, options: ReadOptions) -> None:
        self._options = options

    def __missing__(self, cell: str) -> Durations:
        if (unit := time_unit(cell)) is None:
            raise InputError(f"{quoted(cell)} is not seconds, minutes or hours.")
        self[cell] = Durations(unit, self._options)
        return self[cell]


def heading_unit(grid: Grid, layout: Layout) -> str | None:
    if layout.targets:
        return grid.units[0] if "from" in layout.fields else None
    if not layout.times:
        return grid.units[layout.fields["minutes"]]
    # The h of 7h is part of the time.
    units = {grid.units[k] for k, time in layout.times.items() if time != grid.header.cells[k] or ":" in time}
    return next((unit for unit in ("seconds", "minutes") if unit in units), None)


def implied_kmh(ids: Sequence[str], points: PointRows, known: Sequence[Place]) -> float | None:
    """The median speed along the straight line, of legs between known places that lie apart."""
    if np.isnan(positions := coordinates_at(ids, known)).all():
        return None
    rows = np.flatnonzero(np.isfinite(positions[:, 0])[points.pairs()].all(axis=1))
    rows = rows[:: len(rows) // _ROWS_SAMPLED + 1]
    metres = metres_between(*positions[points.pairs()[rows].T])
    minutes = np.fmin.reduce(points.values()[rows], axis=1)
    usable = (metres > _APART_METRES) & (minutes > 0)
    return float(np.median(metres[usable] / minutes[usable])) * 0.06 if usable.any() else None


def judge_unit(
    stated: str | None, typical: float | None, kmh: float | None, questions: list[Finding]
) -> tuple[str | None, list[Finding]]:
    """The unit that the speed settles, if any, and what to say or ask about the unit.

    `typical` is the usual number that has no unit, and `questions` are those that the numbers alone raise.
    """
    asked = [question for question in questions if question.option == "duration_unit"]
    large = (typical or 0) >= _UNUSUAL_MINUTES
    if kmh is None:
        message = (
            f"A typical travel time is {typical or 0:g}, read as minutes. If it is seconds, give the duration unit."
        )
        return None, [*asked, _warning(message)] if large else asked
    fitting, believable = _driven_unit(kmh) if typical else None, _BELIEVABLE[0] <= kmh <= _BELIEVABLE[1]
    speed = f"the van would go at {kmh:.{1 if kmh < 10 else 0}f} km/h between the places' coordinates"
    if fitting == "minutes":
        return fitting, []
    if fitting and (asked or large or (fitting == "seconds" and not believable)):
        return fitting, [_warning(f"The table names no unit and is read as {fitting}: in minutes, {speed}.")]
    if typical and not believable:
        answers = choices("duration_unit", [(unit, f"They are {unit}") for unit in ("seconds", "minutes", "hours")])
        message = f"The table names no unit. In minutes, {speed}. Check that it holds times, not distances."
        return None, [Finding(message, option="duration_unit", choices=answers)]
    doubt = _warning(f"By this table {speed}. Check its unit, which is read as {stated or 'minutes'}.")
    return None, [*asked, doubt] if fitting or large or not believable else asked


def _warning(message: str) -> Finding:
    return Finding(message, severity="warning")


def _driven_unit(kmh_as_minutes: float) -> str | None:
    """The unit in which the numbers are those of a van."""
    units = ("minutes", "seconds", "hours")
    return next((unit for unit in units if _DRIVING[0] <= kmh_as_minutes / MINUTES_IN[unit] <= _DRIVING[1]), None)
