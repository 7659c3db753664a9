"""OpenDocument spreadsheets, streamed.

A few bytes of ODS can repeat a cell a billion times, and calamine expands repeats before anything can be checked.
"""

import re
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import partial
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from routing.formats.limits import Limits
from routing.formats.sheets.sheet import NO_RESULT, Rows, Sheet, cell_text, check_extent

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def ods_sheets(archive: ZipFile, limits: Limits) -> list[Sheet]:
    hidden_styles: set[str] = set()
    sheets: list[Sheet] = []
    for element in _elements(archive):
        if element.tag == f"{_TABLE}table":
            name, hidden = element.get(f"{_TABLE}name", ""), element.get(f"{_TABLE}style-name") in hidden_styles
            hidden_rows: set[int] = set()
            rows = partial(_rows, archive, len(sheets), name, limits, hidden_rows)
            sheets.append(Sheet(name, rows, hidden, hidden_rows=hidden_rows.copy))
        elif element.tag.endswith("}style") and element.find(f"*[@{_TABLE}display='false']") is not None:
            hidden_styles |= {value for key, value in element.attrib.items() if key.endswith("}name")}
    return sheets


def _elements(archive: ZipFile) -> Iterator[Element]:
    """Each style, row and table as it ends."""
    with archive.open("content.xml") as stream:
        for _, element in iterparse(stream):
            if element.tag.endswith(("}table-row", "}table", "}style")):
                yield element
                element.clear()


def _rows(archive: ZipFile, index: int, name: str, limits: Limits, hidden: set[int]) -> Rows:
    """Adds to `hidden` as it goes."""
    tables = number = widest = 0
    carried: dict[int, tuple[int, str]] = {}
    for element in _elements(archive):
        tables += element.tag == f"{_TABLE}table"
        if tables > index:
            return
        if tables < index or element.tag != f"{_TABLE}table-row":
            continue
        cells: list[str] = []
        column, repeats = 0, _count(element, "number-rows-repeated")
        for cell in element:
            text, count = _text(cell), _count(cell, "number-columns-repeated")
            if text:
                widest = max(widest, column + count)
                check_extent(name, number + repeats, widest, limits)
                cells += [""] * (column - len(cells)) + [text] * count
                if (span := _count(cell, "number-rows-spanned")) > 1:
                    carried[column] = number + span, text
            column += count
        for column, (last, text) in carried.items():
            if cells and number < last:
                cells += [""] * (column + 1 - len(cells))
                cells[column] = text
        if cells and element.get(f"{_TABLE}visibility") in ("collapse", "filter"):
            hidden.update(range(number + 1, number + repeats + 1))
        if cells:
            yield from ((number + step, list(cells)) for step in range(1, repeats + 1))
        number += repeats


def _count(element: Element, attribute: str) -> int:
    return max(int(element.get(_TABLE + attribute, 1)), 1)


def _text(cell: Element) -> str:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = "\n".join(_paragraph(paragraph) for paragraph in cell.iterfind(f"{_TEXT}p"))
    if kind in ("float", "percentage", "currency"):
        value = cell_text(float(cell.attrib[f"{_OFFICE}value"]))
        padded = shown.isdigit() and shown.lstrip("0") == value
        return shown if padded or shown.startswith(("#", "Err:")) else value
    if kind == "time" and (match := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
        return match[1] + cell_text(timedelta(days, seconds, minutes=minutes, hours=hours))
    if kind == "date":
        moment = cell.attrib[f"{_OFFICE}date-value"]
        return cell_text(datetime.fromisoformat(moment) if "T" in moment else date.fromisoformat(moment))
    if kind == "boolean":
        return cell_text(cell.get(f"{_OFFICE}boolean-value") == "true")
    if cell.get(f"{_TABLE}formula") and kind is None and not len(cell):
        return NO_RESULT
    return shown or cell.get(f"{_OFFICE}string-value", "")


def _paragraph(element: Element) -> str:
    spaces = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
    inner = (spaces.get(child.tag, "") + _paragraph(child) + (child.tail or "") for child in element)
    return (element.text or "") + "".join(inner)
