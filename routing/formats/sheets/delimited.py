"""CSV, TSV and pasted rows, streamed. The headings tell the delimiter, since `csv.Sniffer` fails below a title."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from io import BytesIO, TextIOWrapper

from routing.formats.findings import FileError, Finding, refusal
from routing.formats.sheets.decoding import STRAY_BYTES
from routing.formats.sheets.sheet import Rows, Sheet

_DELIMITERS = "\t,;|"
_LONGEST_LINE = 1_000_000
_SEP_LINE = re.compile(r'"?sep=([^"\r\n])"?[,;\t ]*\s*', re.IGNORECASE)


def readings(data: bytes, encoding: str, delimiter: str | None) -> list[Sheet]:
    """The text split at each delimiter that it may have."""
    with _open(data, encoding) as text:
        try:
            declared = _SEP_LINE.fullmatch(text.readline(1000).lstrip("\ufeff"))
        except UnicodeError:
            raise _undecodable(encoding) from None
    marks = delimiter or (declared[1] if declared else _DELIMITERS)
    return [Sheet(None, partial(_rows, data, encoding, mark, bool(declared)), delimiter=mark) for mark in marks]


def _open(data: bytes, encoding: str) -> TextIOWrapper:
    if encoding == "utf-8":
        return TextIOWrapper(BytesIO(data), "utf-8-sig", STRAY_BYTES, newline="")
    return TextIOWrapper(BytesIO(data), encoding, newline="")


def _rows(data: bytes, encoding: str, delimiter: str, declared: bool) -> Rows:
    record: list[str] = []

    def lines(text: TextIOWrapper) -> Iterator[str]:
        for line in iter(partial(text.readline, _LONGEST_LINE), ""):
            if len(line) == _LONGEST_LINE:
                raise refusal(f"The row is longer than {_LONGEST_LINE:,} characters.", number + 1)
            record.append(line)
            yield line

    number = int(declared)
    with _open(data, encoding) as text:
        try:
            if declared:
                text.readline()
            # Strict, because otherwise one stray quote swallows the rows after it without a word.
            reader = csv.reader(lines(text), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=True)
            while True:
                try:
                    for cells in reader:
                        number += 1
                        record.clear()
                        yield number, cells
                    return
                except csv.Error:
                    number += 1
                    yield number, _loosely_quoted(record, delimiter, number)
                    record.clear()
        except UnicodeError:
            raise _undecodable(encoding) from None


def _loosely_quoted(record: list[str], delimiter: str, number: int) -> list[str]:
    """A row such as `"Joe's" Bar,51.5`, whose quotes at least close on their own line."""
    if len(record) == 1:
        try:
            cells = next(csv.reader([record[0].rstrip("\r\n") + "\n"], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            raise refusal(f"A cell is longer than {csv.field_size_limit():,} characters.", number) from None
        if not cells[-1].endswith("\n"):
            return cells
    raise refusal('A cell opens a quotation mark (") and does not close it.', number)


def _undecodable(encoding: str) -> FileError:
    return FileError([Finding(f"The file is damaged, or its encoding is not {encoding}.", option="encoding")])
