import pytest

from routing.engine.model.place import Place
from routing.formats.limits import LIST_LIMITS
from routing.formats.lists.template import customers_template
from tests.formats.files import answered, places, preview

CLEAN = "id,name,lat,lon,service_minutes\ndepot,Dépôt,45.76,4.83,0\n007,Bäckerei Jürgen,45.77,4.85,7.5\n"
DAY = [Place("depot", "Dépôt", "", 45.76, 4.83), Place("007", "Bäckerei Jürgen", "", 45.77, 4.85, 7.5)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_usual_encodings_need_no_question(encoding):
    assert places(CLEAN.encode(encoding)) == DAY


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        "sep=:\n" + CLEAN.replace(",", ":"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", " , ").replace("id", "ID").replace("depot", "DEPOT"),
        CLEAN.replace("\n", ",,\r\n") + ",,,,\n  \n",
        "Name: Tuesday, north\nCustomer,ACME\n\n" + CLEAN,
        "```csv\n" + CLEAN + "```\n",
        CLEAN.replace("\n007", "\nid,name,lat,lon,service_minutes\n007"),
        CLEAN.replace("007", '="007"').replace("7.5", '"7,5"'),
        CLEAN.replace("ä", "a\u0308"),
        "|id|name|lat|lon|service_minutes|\n|---|---|---|---|---|\n|depot|Dépôt|45.76|4.83|0|\n"
        "|007|Bäckerei Jürgen|45.77|4.85|7.5|",
    ],
)
def test_ways_of_saving_give_the_same_places(text):
    assert places(text) == DAY


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1250", "Łódź Żabka"),
        ("cp1250", "Dvořák"),
        ("cp1254", "Işık Fırını"),
        ("cp1251", "Пекарня"),
        ("cp1253", "Φούρνος"),
        ("cp932", "さくら商店"),
        ("mac_roman", "Café Müller"),
        ("cp850", "Café Müller"),
    ],
)
def test_another_code_page_is_never_read_as_western_in_silence(encoding, name):
    data = f"id,name\na,{name}\n".encode(encoding)
    (finding,) = preview(data).findings
    assert finding.option == "encoding"
    assert answered(data, finding, encoding).places[0].name == name


def test_enough_cyrillic_is_recognised():
    names = ["Пекарня на Тверской", "Аптека номер один", "Магазин продукты", "Детский сад Солнышко", "Ресторан Волга"]
    result = preview(("id,name\n" + "".join(f"s{k},{name}\n" for k, name in enumerate(names))).encode("cp1251"))
    assert [place.name for place in result.places] == names


def test_an_encoding_meant_for_another_file_does_not_spoil_utf8():
    assert places(CLEAN, encoding="cp1251") == DAY


def test_a_stray_byte_in_utf8_is_read_with_a_warning():
    result = preview(CLEAN.encode().replace("ü".encode(), b"\xfc"))
    assert result.places == DAY
    assert [finding.severity for finding in result.findings] == ["warning"]


@pytest.mark.parametrize("later", ["c,Shop\n", 'c,"Shop, the"\n', ""])
def test_an_unclosed_quote_does_not_swallow_rows(later):
    (finding,) = preview('id,name\na,Bar\nb,"Big shop\n' + later).findings
    assert (finding.row, finding.severity) == (3, "error")


def test_quotes_inside_a_name_are_no_fault():
    assert [place.id for place in places('id,name\na,"Joe" Bar\nb,12" Pizza\nc,x\n')] == ["a", "b", "c"]


def test_rows_count_as_in_a_spreadsheet_when_a_note_has_two_lines():
    result = preview('id,notes,duration\na,"Ring,\r\nthen wait",5\nb,,five\n')
    assert result.places[0].extra == {"notes": "Ring,\nthen wait"}
    assert [(finding.row, finding.column) for finding in result.findings] == [(3, "duration")]


def test_a_decimal_comma_that_splits_a_cell_is_noticed():
    assert [finding.row for finding in preview("id,duration\na,5\nb,7,5\n").errors] == [3]
    assert [finding.row for finding in preview("id,duration,window_start\na,5,\nb,7,5,\n").findings] == [3]


def test_totals_are_left_out_but_a_customer_called_total_is_not():
    assert [place.id for place in preview("id,duration\na,5\nb,7\nTotal,12\n").places] == ["a", "b"]
    assert [place.id for place in places("id,duration\na,5\nb,7\nTotal,10\n")] == ["a", "b", "Total"]


def test_a_row_of_units_gives_the_unit():
    assert places("id,duration\n,s\na,90\n")[0].service_minutes == 1.5


def test_data_above_the_headings_is_not_dropped_in_silence():
    assert [finding.row for finding in preview("depot,45.7,4.8\nid,lat,lon\na,45.8,4.9\n").warnings] == [1]


def test_pasted_rows_without_headings_can_be_given_columns():
    text = "a\t45.7611\t4.8311\nb\t45.7711\t4.8411\n"
    assert [column.heading for column in preview(text).columns] == ["Column A", "Column B", "Column C"]
    assert not preview(text).ok
    found = places(text, columns={"Column A": "id", "Column B": "lat", "Column C": "lon"})
    assert [(place.id, place.lon) for place in found] == [("a", 4.8311), ("b", 4.8411)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"id,lat,lon\n", "no rows"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table>", "web page"),
        (b"PK\x03\x04broken", "damaged"),
        (b"id\n" + b"a\n" * (LIST_LIMITS.rows + 1), "20,000 rows"),
        (b"x" * (LIST_LIMITS.file_bytes + 1), "20 MB"),
        (b"a,;\t|" * 600 + b"a", "limit is 500"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(data, cause):
    (finding,) = preview(data).errors
    assert cause in finding.message


def test_the_template_reads_with_nothing_to_say():
    assert [place.window_end for place in places(customers_template())] == [690, 960, None]
