"""A correction as JSON and nothing else, so opening one runs no code."""

from typing import Any

import numpy as np

from routing.engine.errors import InputError
from routing.engine.numerics.arrays import Floats
from routing.traffic import checks
from routing.traffic.daily import HOURS
from routing.traffic.learned.correction import LENGTHS, Correction, HeldOut

FORMAT, VERSION = "tdtsp-correction", 1
_MOST_VALUES = 1000
_EFFECT = (-100, 100)


def correction_to_json(correction: Correction) -> dict[str, Any]:
    held_out = correction.held_out and _plain(vars(correction.held_out))
    return {"format": FORMAT, "version": VERSION, **_plain(vars(correction)), "held_out": held_out}


def correction_from_json(data: Any) -> Correction:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError("This is not a learned correction. `tdtsp learn` writes one.")
    if data.get("version") != VERSION:
        raise InputError(f"The correction is of version {data.get('version')}; this release reads version {VERSION}.")
    by_area, speeds = _array(data, "by_area", (None,), *_EFFECT), _array(data, "speeds", (2,), 1e-9, 1e12)
    areas = _array(data, "areas", (len(by_area), 3), -180, 20_000) if len(by_area) else Correction().areas
    if (areas[:, 2] <= 0).any() or speeds[0] >= speeds[1]:
        raise _damaged("speeds" if speeds[0] >= speeds[1] else "areas")
    return Correction(
        source=str(data.get("source", "")),
        legs=int(checks.number(data.get("legs"), "The correction's number of legs", 0, 1e9)),
        held_out=None if data.get("held_out") is None else _held_out(data["held_out"]),
        by_hour=_array(data, "by_hour", (HOURS,), *_EFFECT),
        hour_support=_array(data, "hour_support", (HOURS,), 0, 1),
        by_length=_array(data, "by_length", LENGTHS.shape, *_EFFECT),
        length_support=_array(data, "length_support", LENGTHS.shape, 0, 1),
        speeds=speeds,
        by_speed=_array(data, "by_speed", (2,), *_EFFECT),
        areas=areas,
        by_area=by_area,
    )


def _plain(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value.tolist() if isinstance(value, np.ndarray) else value for name, value in values.items()}


def _held_out(data: Any) -> HeldOut:
    before, after = (float(_array(data, name, (), 0, 1e15)) for name in ("error_before", "error_after"))
    if not len(ratios := _array(data, "ratios", (None,), 0, 1e15)):
        raise _damaged("ratios")
    return HeldOut(before, after, np.sort(ratios))


def _array(data: Any, name: str, shape: tuple[int | None, ...], least: float, most: float) -> Floats:
    """`(None,)` is a list of any length."""
    try:
        values = np.array(data[name], np.float64)
    except KeyError, TypeError, ValueError, OverflowError:
        raise _damaged(name) from None
    expected = (min(values.size, _MOST_VALUES),) if shape == (None,) else shape
    if values.shape != expected or not ((least <= values) & (values <= most)).all():
        raise _damaged(name)
    return values


def _damaged(name: str) -> InputError:
    return InputError(f"The correction is damaged at “{name}”. Learn it again.")
