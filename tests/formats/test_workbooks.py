from datetime import date, datetime, time, timedelta
from struct import pack

import pytest
import xlwt
from xlrd.compdoc import CompDoc

from routing.engine.model.place import Place
from routing.formats.limits import LIST_LIMITS
from tests.formats.files import answered, ods, places, preview, table, unzipped, xls, xlsx, zipped

ROWS = [
    ["Tuesday"],
    [],
    [None, "Order ID", "Name", "Lat", "Lng", "Duration", "Earliest Time", "Latest Time", "Phone"],
    [None, 12, "Crèche", 45.761, 4.835, time(0, 7, 30), time(22, 0), timedelta(hours=26.5), 33123456789],
    [None, "007", "Shop", 45.77, 4.85, 5, None, time(16, 5)],
]
SHORT = [["id", "duration"], ["a", 5], ["b", 6]]


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_each_kind_of_workbook_gives_the_same_places(save):
    result = preview(save(ROWS))
    assert (result.findings, result.rows, result.sheet) == ([], [4, 5], "Day")
    assert result.places == [
        Place("12", "Crèche", "", 45.761, 4.835, 7.5, 1320, 1590, {"Phone": "33123456789"}),
        Place("007", "Shop", "", 45.77, 4.85, 5, None, 965),
    ]


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_time_cells_head_a_wide_table(save):
    data = save([["from", "to", time(23, 0), timedelta(hours=24)], ["depot", 7, 1.234, 2]])
    assert table(data) == ({("depot", "7"): [(1380, 1.234), (1440, 2)]}, [])


def test_time_cells_past_midnight_keep_their_day_under_a_clock_format():
    def format_as_clock(sheet):
        for cell in sheet["B"][1:]:
            cell.number_format = "h:mm"

    data = xlsx([["id", "window_end"], ["a", 0.75], ["b", 1], ["c", 26.5 / 24]], format_as_clock)
    assert [place.window_end for place in places(data)] == [1080, 1440, 1590]


@pytest.mark.parametrize("save", [xlsx, ods])
def test_a_date_time_cell_at_midnight_is_a_time(save):
    (place,) = places(save([["id", "from", "window_end"], ["a", datetime(2025, 3, 4, 22), datetime(2025, 3, 5)]]))
    assert (place.window_start, place.window_end) == (1320, 1440)
    assert "no time" in preview(save([["id", "window_end"], ["a", date(2025, 3, 5)]])).errors[0].message


def test_an_id_keeps_the_zeros_that_its_format_shows():
    rows = [["id"], [7]]
    assert places(xlsx(rows, lambda sheet: setattr(sheet["A2"], "number_format", "000")))[0].id == "007"
    assert places(xls(rows, lambda sheet: sheet.write(1, 0, 7, xlwt.easyxf(num_format_str="000"))))[0].id == "007"
    assert places(zipped({k: v.replace(b">7<", b">007<") for k, v in unzipped(ods(rows)).items()}))[0].id == "007"


@pytest.mark.parametrize(
    "data",
    [
        xlsx([*SHORT, ["c", "#N/A"]]),
        xlsx([*SHORT, ["c", "=B2+1"]]),
        xls([*SHORT, ["c"]], lambda sheet: sheet.row(3).set_cell_error(1, "#N/A!")),
    ],
    ids=["error", "formula never calculated", "error in xls"],
)
def test_a_cell_with_no_result_is_not_taken_for_a_blank(data):
    assert [(finding.row, finding.column) for finding in preview(data).errors] == [(4, "duration")]


def test_a_calculated_formula_gives_its_result():
    parts = unzipped(xlsx([*SHORT, ["c", "=B2+4"]]))
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(b"<v />", b"<v>9</v>").replace(b"<v></v>", b"<v>9</v>")
    assert places(zipped(parts))[2].service_minutes == 9


def test_a_cell_merged_over_rows_counts_for_each():
    rows = [["id", "window_end"], ["a", "12:00"], ["b"], ["c"]]
    spanned = {
        name: part.replace(b'"string"><text:p>12', b'"string" table:number-rows-spanned="2"><text:p>12')
        for name, part in unzipped(ods(rows)).items()
    }
    merged = xlsx(rows, lambda sheet: sheet.merge_cells("B2:B3")), xls(rows, lambda sheet: sheet.merge(1, 2, 1, 1))
    for data in (*merged, zipped(spanned)):
        assert [place.window_end for place in places(data)] == [720, 720, None]


def test_the_one_sheet_that_holds_a_list_is_found():
    result = preview(xlsx(SHORT, Notes=[["Read me"], ["Call first"]], Empty=[]))
    assert (result.findings, result.sheet, sorted(result.sheets)) == ([], "Day", ["Day", "Empty", "Notes"])


def test_two_sheets_of_customers_are_a_question():
    data = xlsx(SHORT, Monday=[["id"], ["z"]])
    (finding,) = preview(data).findings
    assert [place.id for place in answered(data, finding, "Monday").places] == ["z"]
    assert "no sheet" in preview(data, sheet="Friday").errors[0].message


def test_a_small_workbook_with_a_huge_sheet_is_refused():
    repeated = (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="16000"'
        ' office:value-type="float" office:value="1"/></table:table-row>'
    )
    far_xls = xls(SHORT, lambda sheet: sheet.write(65_535, 255, "x"))
    for data in (xlsx(SHORT, lambda sheet: sheet.cell(1_048_576, 16_384, "x")), ods(SHORT, repeated), far_xls):
        assert "The limits are" in preview(data).errors[0].message


def test_formatting_far_past_the_values_is_no_fault():
    blank = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    formatted = xlsx(SHORT, lambda sheet: setattr(sheet.cell(1_048_576, 16_384), "number_format", "0.0"))
    assert len(places(formatted)) == len(places(ods(SHORT, blank))) == 2


def test_a_workbook_that_unpacks_past_the_limit_is_refused():
    data = zipped(unzipped(xlsx(SHORT)) | {"xl/padding.xml": bytes(LIST_LIMITS.unpacked_bytes)})
    assert "unpacks to" in preview(data).errors[0].message


def test_a_claim_of_billions_of_strings_is_refused():
    claim = b'<sst uniqueCount="99999999999"><si><t>id</t></si></sst>'
    assert "damaged" in preview(zipped(unzipped(xlsx(SHORT)) | {"xl/sharedStrings.xml": claim})).errors[0].message


def test_an_xls_file_whose_sectors_run_in_a_circle_is_refused():
    end, free = -2, -1

    def entry(name, kind, child, first, size):
        label = f"{name}\0".encode("utf-16-le")
        return pack("<64sHBBiii36xii4x", label, len(label), kind, 1, free, free, child, first, size)

    def sector(*numbers):
        return pack(f"<{len(numbers)}i", *numbers).ljust(512, b"\xff")

    header = bytes.fromhex("d0cf11e0a1b11ae1") + pack("<16x5H10x", 62, 3, 0xFFFE, 9, 6)
    header += pack("<9i", 1, 1, 0, 4096, 2, 1, end, 0, 0)
    directory = entry("Root Entry", 5, 1, 3, 512) + entry("Workbook", 2, free, 0, 128)
    short_chain = sector(1, 0)
    data = (
        header.ljust(512, b"\xff") + sector(-3, end, end, end) + directory.ljust(512, b"\0") + short_chain + bytes(512)
    )
    assert CompDoc(data).SSAT[:2] == [1, 0]
    assert "damaged" in preview(data).errors[0].message
