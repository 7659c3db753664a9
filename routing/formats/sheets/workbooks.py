"""Tells a workbook by its first bytes, not by its name, and turns whatever goes wrong in it into a refusal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from io import BytesIO
from zipfile import ZipFile

from routing.formats.findings import FileError, refusal
from routing.formats.limits import MEGABYTE, Limits
from routing.formats.sheets.ods import ods_sheets
from routing.formats.sheets.sheet import Rows, Sheet, damaged
from routing.formats.sheets.xlsx import xlsx_sheets

_WANTED = "Save the rows as CSV, TSV, XLSX, XLS or ODS."
_OTHER_FILES = {
    (b"%pdf",): "a PDF",
    (b"\x89png", b"\xff\xd8\xff", b"gif8"): "a picture",
    (b"\x1f\x8b", b"7z\xbc\xaf", b"rar!"): "a compressed archive",
    (b"<?xml", b"<!doctype", b"<html", b"<table"): "a web page or XML",
    (b"{\\rtf",): "a word-processor document",
    (b'{"', b"[{", b"{\n", b"[\n", b"{\r", b"[\r"): "JSON",
}


def workbook_sheets(data: bytes, limits: Limits) -> list[Sheet] | None:
    """None for what may be text."""
    with _as_refusals():
        if data.startswith(b"PK\x03\x04"):
            sheets = _archive_sheets(data, limits)
        elif data.startswith(b"\xd0\xcf\x11\xe0"):
            from routing.formats.sheets.xls import xls_sheets

            sheets = xls_sheets(data, limits)
        else:
            opening = data[:200].removeprefix(b"\xef\xbb\xbf").lstrip().lower()
            if b"osmheader" in opening[:30] or (opening.startswith(b"<") and b"<osm" in opening):
                raise refusal("The file is an OpenStreetMap extract, which gives a city its roads and holds no rows.")
            for marks, kind in _OTHER_FILES.items():
                if opening.startswith(marks):
                    raise refusal(f"The file is {kind}. {_WANTED}")
            return None
    return [replace(sheet, rows=partial(_guarded, sheet.rows)) for sheet in sheets]


def _archive_sheets(data: bytes, limits: Limits) -> list[Sheet]:
    archive = ZipFile(BytesIO(data))
    if (size := sum(part.file_size for part in archive.infolist())) > limits.unpacked_bytes:
        raise refusal(
            f"The workbook unpacks to {size / MEGABYTE:,.1f} MB. The limit is {limits.unpacked_bytes // MEGABYTE:,} MB."
        )
    if "content.xml" in archive.namelist():
        return ods_sheets(archive, limits)
    if "xl/workbook.xml" not in archive.namelist():
        raise refusal(f"The file is a zip archive, but not a workbook that can be read. {_WANTED}")
    # This also holds each part to its stated size, which calamine would not.
    if archive.testzip():
        raise damaged()
    return xlsx_sheets(data, archive, limits)


def _guarded(rows: Callable[[], Rows]) -> Rows:
    with _as_refusals():
        yield from rows()


@contextmanager
def _as_refusals() -> Iterator[None]:
    try:
        yield
    except FileError:
        raise
    except BaseException as error:
        # Parsers raise all sorts on damaged files, and a panic in calamine is not even an Exception.
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise damaged() from error
        raise
