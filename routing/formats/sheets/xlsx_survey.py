"""A pass over an XLSX sheet before calamine loads it.

calamine allocates the whole rectangle around a sheet's values, and ends the process if it cannot. It also gives
error cells and uncalculated formulas as blanks, and no number formats.
"""

import posixpath
import re
from functools import cache
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from routing.formats.limits import Limits
from routing.formats.sheets.sheet import NO_RESULT, check_extent, damaged, zeros_shown


def sheet_parts(archive: ZipFile) -> dict[str, str]:
    """Each sheet's path in the archive, by name."""
    targets = {link.get("Id"): link.get("Target", "") for link in _xml(archive, "xl/_rels/workbook.xml.rels")}
    parts = {}
    for sheet in _xml(archive, "xl/workbook.xml").iterfind(".//{*}sheet"):
        target = targets[next(value for key, value in sheet.attrib.items() if key.endswith("}id"))]
        parts[sheet.attrib["name"]] = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
    return parts


def check_string_count(archive: ZipFile) -> None:
    """Room is reserved for as many shared strings as the file claims to have."""
    for part in archive.infolist():
        if part.filename.lower().endswith("sharedstrings.xml"):
            with archive.open(part) as stream:
                claims = re.findall(rb"uniqueCount\s*=\s*[\"'](\d+)", stream.read(10_000))
            if any(int(claim) > max(part.file_size, 1_000_000) for claim in claims):
                raise damaged()


def padding_styles(archive: ZipFile) -> dict[str, int]:
    """The width of each style that pads numbers with zeros."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = _xml(archive, "xl/styles.xml")
    widths = {form.get("numFmtId"): zeros_shown(form.get("formatCode", "")) for form in styles.iterfind(".//{*}numFmt")}
    used = (widths.get(style.get("numFmtId")) for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): width for index, width in enumerate(used) if width}


def _xml(archive: ZipFile, path: str) -> ElementTree.Element:
    return ElementTree.fromstring(archive.read(path))


@cache
def _column_number(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise damaged()
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


class Survey:
    """Refuses a sheet past the limits. What it finds is by row and then column, from 1."""

    def __init__(self, archive: ZipFile, path: str, name: str, styles: dict[str, int], limits: Limits) -> None:
        self.faults: dict[int, dict[int, str]] = {}
        self.widths: dict[int, dict[int, int]] = {}
        self.hidden_rows: list[int] = []
        self._name, self._styles, self._limits = name, styles, limits
        self._row = self._column = self._last_row = self._last_column = 0
        self._kind: str | None = None
        self._awaiting = False
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        with archive.open(path) as stream:
            self._parser.ParseFile(stream)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            self._cell(attributes)
        elif tag in ("v", "is"):
            if self._row > self._last_row or self._column > self._last_column:
                self._last_row, self._last_column = max(self._last_row, self._row), max(self._last_column, self._column)
                check_extent(self._name, self._last_row, self._last_column, self._limits)
            if self._awaiting:
                self._parser.CharacterDataHandler = self._result
                self._parser.EndElementHandler = self._stop_listening
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            if attributes.get("hidden") in ("1", "true"):
                self.hidden_rows.append(self._row)
        elif tag == "f" and self._kind not in ("str", "inlineStr"):
            self._await_result()
        elif tag == "extLst":
            # Data validations have formulas too, which belong to no cell.
            self._kind = "str"

    def _cell(self, attributes: dict[str, str]) -> None:
        if reference := attributes.get("r"):
            letters = reference.rstrip("0123456789")
            self._row, self._column = int(reference[len(letters) :]), _column_number(letters)
        else:
            self._column += 1
        self._kind, self._awaiting = attributes.get("t"), False
        if self._kind == "e":
            self._await_result()
        elif self._styles and self._kind in (None, "n") and (width := self._styles.get(attributes.get("s", ""))):
            self.widths.setdefault(self._row, {})[self._column] = width

    def _await_result(self) -> None:
        self._awaiting = True
        self.faults.setdefault(self._row, {})[self._column] = NO_RESULT

    def _result(self, text: str) -> None:
        if self._kind == "e":
            self.faults[self._row][self._column] = text
        elif self._column in self.faults.get(self._row, ()):
            del self.faults[self._row][self._column]
            if not self.faults[self._row]:
                del self.faults[self._row]

    def _stop_listening(self, tag: str) -> None:
        self._parser.CharacterDataHandler = self._parser.EndElementHandler = None
