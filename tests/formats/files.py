"""Small files of every kind, built in memory."""

from dataclasses import replace
from datetime import date, time, timedelta
from io import BytesIO
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest
import xlwt

from routing.formats.findings import FileError
from routing.formats.lists.reading import preview_places
from routing.formats.options import ReadOptions
from routing.formats.tables.travel_table import read_travel_table


def preview(content, known=(), start=None, centre=None, **options):
    data = content.encode() if isinstance(content, str) else content
    return preview_places(data, "day", ReadOptions(**options), known, start, centre=centre)


def places(content, **arguments):
    """Of a file that must pass with nothing to say."""
    result = preview(content, **arguments)
    assert result.findings == []
    return result.places


def answered(content, finding, label, **arguments):
    """The preview after pressing the button whose label holds `label`."""
    choice = next(choice for choice in finding.choices if label in choice.label)
    options = ReadOptions().answer(choice.option, choice.value)
    return preview(content, **arguments, **{name: getattr(options, name) for name in options.to_json()})


def without_extra(found):
    return [replace(place, extra={}) for place in found]


def table(content, known=(), **options):
    """Each pair's (departure, minutes) points by ids, and the warnings."""
    data = content.encode() if isinstance(content, str) else content
    read, warnings = read_travel_table(data, "times", ReadOptions(**options), known)
    legs = {
        (origin, target): list(zip(*(part.round(6).tolist() for part in read.times.points(i, j)), strict=True))
        for i, origin in enumerate(read.ids)
        for j, target in enumerate(read.ids)
    }
    return {pair: points for pair, points in legs.items() if points}, warnings


def table_errors(content, **options):
    with pytest.raises(FileError) as caught:
        table(content, **options)
    return caught.value.findings


def xlsx(rows, change=None, **other_sheets):
    book = openpyxl.Workbook()
    book.active.title = "Day"
    for row in rows:
        book.active.append(row)
    for name, more in other_sheets.items():
        sheet = book.create_sheet(name, 0)
        for row in more:
            sheet.append(row)
    if change:
        change(book["Day"])
    return _saved(book)


def xls(rows, change=None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Day", cell_overwrite_ok=True)
    clock = xlwt.easyxf(num_format_str="[h]:mm")
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            if isinstance(value, time | timedelta):
                sheet.write(r, c, _seconds(value) / 86400, clock)
            elif value is not None:
                sheet.write(r, c, value)
    if change:
        change(sheet)
    return _saved(book)


def ods(rows, more_xml=""):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = "".join(f"<table:table-row>{''.join(map(_ods_cell, row))}</table:table-row>" for row in rows)
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Day">{body}{more_xml}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def zipped(parts):
    buffer = BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def unzipped(data):
    with ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _ods_cell(value):
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, str):
        attributes = 'office:value-type="string"'
    elif isinstance(value, time | timedelta):
        hours, rest = divmod(_seconds(value), 3600)
        attributes = f'office:value-type="time" office:time-value="PT{hours}H{rest // 60}M{rest % 60}S"'
    elif isinstance(value, date):
        attributes = f'office:value-type="date" office:date-value="{value.isoformat()}"'
    else:
        attributes = f'office:value-type="float" office:value="{value}"'
    return f"<table:table-cell {attributes}><text:p>{escape(str(value))}</text:p></table:table-cell>"


def _seconds(value):
    return (
        value.hour * 3600 + value.minute * 60 + value.second if isinstance(value, time) else int(value.total_seconds())
    )


def _saved(book):
    buffer = BytesIO()
    book.save(buffer)
    return buffer.getvalue()
