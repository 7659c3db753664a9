"""LibreOffice saves the result of a text formula in an XLS file as the number 0, which only the formula gives away."""

import re
from collections import defaultdict
from collections.abc import Iterator
from struct import unpack_from

import xlrd
from xlrd.formula import FMLA_TYPE_CELL, FMLA_TYPE_SHARED, decompile_formula

from routing.formats.sheets.sheet import NO_RESULT

_FORMULA, _SHARED, _SHEET, _END = 0x0006, 0x04BC, 0x0085, 0x000A
_WORKSHEET = 0
_USES_SHARED = b"\x01"
_ZERO = bytes(8)
_LITERAL = re.compile(r'"([^"]*)"')
_COMPARED = re.compile(r'[=<>]"[^"]*"|"[^"]*"[=<>]')
_GIVES_TEXT = re.compile(r"(?:CONCATENATE|TEXT|TRIM|UPPER|LOWER|PROPER|LEFT|RIGHT|MID|SUBSTITUTE|REPLACE|CLEAN)\(")
_COPIES = re.compile(r"(?:[VH]?LOOKUP|INDEX)\(.*|(?:.+!)?\$?[A-Z]+\$?\d+|(?:.+!)?R[-\[\]\d]*C[-\[\]\d]*")


def lost_texts(book: xlrd.Book, index: int) -> dict[tuple[int, int], str]:
    """By (row, column) from 0, what stands in for each such 0: the text if the formula is nothing else."""
    zeros, has_results, copies = {}, set(), defaultdict(list)
    for row, column, formula in _formulas(book, index):
        if formula is None:
            has_results.add(column)
        elif literal := _LITERAL.fullmatch(formula):
            zeros[row, column] = literal[1]
        elif _gives_text(formula):
            zeros[row, column] = NO_RESULT
        elif _COPIES.fullmatch(formula):
            copies[column].append(row)
    # A formula that copies or looks up may rightly give 0, but hardly in every row.
    lost = [(row, k) for k, rows in copies.items() if k not in has_results and len(rows) > 1 for row in rows]
    return zeros | dict.fromkeys(lost, NO_RESULT)


def _gives_text(formula: str) -> bool:
    if formula.startswith("IF("):
        formula = _COMPARED.sub("", formula)
        return any(_LITERAL.findall(formula)) or "&" in formula or bool(_GIVES_TEXT.search(formula))
    outermost = _LITERAL.sub("_", formula)
    while (shorter := re.sub(r"\([^()]*\)", "[]", outermost)) != outermost:
        outermost = shorter
    return "&" in outermost or bool(_GIVES_TEXT.match(formula) and outermost.count("[]") == 1 and outermost[-1] == "]")


def _formulas(book: xlrd.Book, index: int) -> Iterator[tuple[int, int, str | None]]:
    """Each formula's cell, and its text if its saved result is 0."""
    if book.biff_version < 80:
        return
    sheets = [record for code, record in _records(book, 0) if code == _SHEET and record[5] == _WORKSHEET]
    cells, shared = [], {}
    for code, record in _records(book, unpack_from("<I", sheets[index])[0]):
        if code == _FORMULA:
            row, column = unpack_from("<HH", record)
            cells.append((row, column, record[6:14] == _ZERO, _tokens(record, 20)))
        elif code == _SHARED and cells:
            shared[cells[-1][3]] = _tokens(record, 8)
    for row, column, is_zero, tokens in cells:
        kind = FMLA_TYPE_SHARED if tokens.startswith(_USES_SHARED) else FMLA_TYPE_CELL
        yield row, column, _text(book, shared.get(tokens, tokens), kind, row, column) if is_zero else None


def _records(book: xlrd.Book, offset: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that begins at `offset`. The first part lists the sheets."""
    position = book.base + offset
    while position + 4 <= len(book.mem):
        code, size = unpack_from("<HH", book.mem, position)
        if code == _END:
            return
        yield code, book.mem[position + 4 : position + 4 + size]
        position += 4 + size


def _tokens(record: bytes, at: int) -> bytes:
    return record[at + 2 : at + 2 + unpack_from("<H", record, at)[0]]


def _text(book: xlrd.Book, tokens: bytes, kind: int, row: int, column: int) -> str:
    try:
        return decompile_formula(book, tokens, len(tokens), kind, row, column) or ""
    except Exception:
        # xlrd does not know every token, and then the saved result is all that there is to go by.
        return ""
