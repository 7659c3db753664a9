"""A large, regular CSV file in blocks of rows, a column at a time, with compiled passes over its cells."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.compiling import kernel
from routing.formats.sheets.grid import Grid

Bytes = NDArray[np.uint8]
Quick = Callable[[Bytes, Ints, Ints], Floats]
"""Reads the cells that it can, and gives NaN for the others."""

_FIRST_BYTES, _MOST_BYTES = 1 << 16, 1 << 22
_LONGEST_CELL = 1000
_NEWLINE, _RETURN, _QUOTE = b'\n\r"'
_ZERO, _COLON, _POINT = b"0:."
# Up to here a whole number and a power of ten are exact as floats, so their quotient is what `float` gives.
_EXACT_DIGITS = 15
_SLOTS = 262_139


class IrregularError(Exception):
    """The file has something that only reading it row by row can explain."""


class Block:
    """Whole lines with `width` cells each."""

    def __init__(self, data: bytes, encoding: str, delimiter: str, width: int, first_row: int) -> None:
        self._data, self._encoding, self.first_row = data, encoding, first_row
        self._text = text = np.frombuffer(data, np.uint8)
        self.rows = int(np.count_nonzero(newlines := text == _NEWLINE))
        ends = np.flatnonzero(newlines | (text == ord(delimiter)))
        if len(ends) != self.rows * width or not newlines[ends[width - 1 :: width]].all():
            raise IrregularError
        starts = np.concatenate([[0], ends[:-1] + 1])
        if b"\r" in data:
            returns = text[ends[width - 1 :: width] - 1] == _RETURN
            ends[width - 1 :: width] -= returns
            if returns.sum() != data.count(b"\r"):
                raise IrregularError
        if b'"' in data:
            quoted = (ends - starts > 1) & (text[starts] == _QUOTE) & (text[ends - 1] == _QUOTE)
            starts, ends = starts + quoted, ends - quoted
            if 2 * quoted.sum() != data.count(b'"'):
                raise IrregularError
        if (ends - starts).max() > _LONGEST_CELL:
            raise IrregularError
        self._starts, self._ends = starts.reshape(-1, width), ends.reshape(-1, width)

    def read(self, columns: Sequence[int], parse: Callable[[str], float], quick: Quick | None = None) -> Floats:
        """By row and column. `parse` is given what `quick` leaves, in the file's order and without most repeats."""
        starts, ends = self._starts[:, columns].ravel(), self._ends[:, columns].ravel()
        if quick is None:
            return self._parsed(starts, ends, parse).reshape(-1, len(columns))
        values = quick(self._text, starts, ends)
        if len(left := np.flatnonzero(np.isnan(values))):
            values[left] = self._parsed(starts[left], ends[left], parse)
        return values.reshape(-1, len(columns))

    def _parsed(self, starts: Ints, ends: Ints, parse: Callable[[str], float]) -> Floats:
        firsts, values = first_alike(self._text, starts, ends), np.empty(len(starts))
        new = np.flatnonzero(firsts == np.arange(len(firsts)))
        spans = zip(starts[new].tolist(), ends[new].tolist(), strict=True)
        try:
            values[new] = [parse(self._data[start:end].decode(self._encoding).lstrip(" ")) for start, end in spans]
        except UnicodeError:
            raise IrregularError from None
        return values[firsts]


def blocks(data: bytes, grid: Grid) -> Iterator[Block]:
    """The rows below the headings. They start small, because the first cells decide how later ones can be read."""
    encoding, delimiter = grid.encoding or "", grid.header.sheet.delimiter or " "
    number, _ = next(grid.rows(), (0, []))
    if not (number and encoding.startswith(("utf-8", "cp125")) and delimiter in ",;\t|"):
        raise IrregularError
    start = 0
    for _ in range(number - 1):
        line = data[start : (start := data.find(b"\n", start) + 1)]
        if not line or line.count(b'"') % 2 or b"\r" in line[:-2]:
            raise IrregularError
    last, size = len(data), _FIRST_BYTES
    while data[last - 1] in b"\r\n":
        last -= 1
    while start < last:
        end = data.find(b"\n", start + size, last) + 1
        lines = data[start:end] if end else data[start:last] + b"\n"
        yield (block := Block(lines, encoding, delimiter, len(grid.headings), number))
        start, number, size = end or last, number + block.rows, min(2 * size, _MOST_BYTES)


@kernel()
def first_alike(text: Bytes, starts: Ints, ends: Ints) -> Ints:
    """For each cell `text[starts[k]:ends[k]]`, an earlier one with the same bytes if one is at hand, or else itself."""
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
