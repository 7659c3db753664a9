"""Compiled passes over the cells of a block of text. Cell `k` is `text[starts[k]:ends[k]]`."""

import numpy as np
from numpy.typing import NDArray

from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.compiling import kernel

Bytes = NDArray[np.uint8]

_ZERO, _COLON, _POINT = b"0:."
# Up to here a whole number and a power of ten are exact as floats, so their quotient is what `float` gives.
_EXACT_DIGITS = 15
_SLOTS = 262_139


@kernel()
def first_alike(text: Bytes, starts: Ints, ends: Ints) -> Ints:
    """For each cell an earlier one with the same bytes, or else itself. Few cells that repeat name themselves."""
    slots, firsts = np.full(_SLOTS, -1), np.arange(len(starts))
    for k in range(len(starts)):
        code, length = 0, ends[k] - starts[k]
        for at in range(starts[k], ends[k]):
            code = (code * 257 + text[at]) & 0xFFFFFFFFFFFF
        other = slots[code % _SLOTS]
        same = other >= 0 and ends[other] - starts[other] == length
        for at in range(length):
            same = same and text[starts[other] + at] == text[starts[k] + at]
        if same:
            firsts[k] = other
        else:
            slots[code % _SLOTS] = k
    return firsts


@kernel()
def decimal(text: Bytes, start: int, end: int, mark: int) -> float:
    """`12` or `12.5`, and NaN for anything else."""
    number, scale, digits, marked = 0, 1, 0, False
    for at in range(start, end):
        if _ZERO <= text[at] <= _ZERO + 9 and digits < _EXACT_DIGITS:
            number, digits = number * 10 + (text[at] - _ZERO), digits + 1
            scale *= 10 if marked else 1
        elif text[at] == mark and not marked and start < at < end - 1:
            marked = True
        else:
            return np.nan
    return number / scale if digits else np.nan


@kernel()
def decimals(text: Bytes, starts: Ints, ends: Ints, mark: int) -> Floats:
    numbers = np.empty(len(starts))
    for k in range(len(starts)):
        numbers[k] = decimal(text, starts[k], ends[k], mark)
    return numbers


@kernel()
def clocks(text: Bytes, starts: Ints, ends: Ints) -> Floats:
    """Minutes from `8:30`, `26:30:15` or `08:30:15.250`, and NaN for anything else."""
    times = np.full(len(starts), np.nan)
    for k in range(len(starts)):
        start, end = starts[k], ends[k]
        colon = start + 1 if end - start > 1 and text[start + 1] == _COLON else start + 2
        if end < colon + 3 or text[colon] != _COLON:
            continue
        # Two characters leave no room for a decimal mark.
        hours, minutes = decimal(text, start, colon, _POINT), decimal(text, colon + 1, colon + 3, _POINT)
        seconds = 0.0 if end == colon + 3 else np.nan
        if (end == colon + 6 or (end > colon + 6 and text[colon + 6] == _POINT)) and text[colon + 3] == _COLON:
            seconds = decimal(text, colon + 4, end, _POINT)
        if minutes < 60 and seconds < 60:
            times[k] = hours * 60 + minutes + seconds / 60
    return times
