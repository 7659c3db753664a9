import io

import numpy as np
import pytest

from routing.addresses.book import AddressBook, build_address_book
from routing.engine.errors import Cancelled, InputError
from tests.addresses.towns import book_of, house, is_at, two_towns, write_town
from tests.traffic.streets import KM, road

HIGH_STREET = road((0, 0), (1, 0), name="High Street")


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return AddressBook.from_bytes(book_of(tmp_path_factory.mktemp("towns"), *two_towns()).to_bytes())


@pytest.mark.parametrize(
    ("text", "grade", "at"),
    [
        ("4-8 Fleet Street", "exact", (1.01, 6.1)),
        ("Fleet Street 4 – 8", "exact", (1.01, 6.1)),
        ("6 Fleet Street", "exact", (1.01, 6.1)),
        ("Fleet Street 13e", "exact", (1.01, 6.25)),
        ("13 e Fleet Street", "exact", (1.01, 6.25)),
        ("Fleet Street 13/E", "exact", (1.01, 6.25)),
        ("22 #3 Fleet Street", "exact", (1.01, 6.4)),
        ("22 Fleet Street #6", "exact", (1.01, 6.4)),
        ("22-24 Fleet Street", "exact", (1.01, 6.4)),
        ("Stryd y Fflyd 22", "exact", (1.01, 6.4)),
        ("22 Ditch Road", "approximate", (1.01, 6.4)),
        ("Fleet Street 13", "approximate", (1.01, 6.25)),
        ("Fleet Street 13 b", "approximate", (1.01, 6.25)),
        ("7 Mill Lane, Northam", "approximate", (0.25, 6.01)),
        ("11 Mill Lane, Northam", "approximate", (0.3, 6.01)),
        ("Abacus House, 90 Fleet Street", "approximate", (0.99, 6.48)),
        ("Abacus House, Northam", "approximate", (0.99, 6.48)),
        ("Fleet Street, Northam", "street", (1, 6.25)),
        ("Unit 6, Fleet Street", "street", (1, 6.25)),
        ("Fleet Street 11111 Northam", "street", (1, 6.25)),
        ("300 Fleet Street", "street", (1, 6.4)),
    ],
)
def test_only_a_number_that_the_map_has_is_exact(book, text, grade, at):
    match = book.find(text)
    assert match.grade == grade and is_at(match, *at, metres=25), match


def test_a_number_on_the_other_side_is_not_in_a_range(book):
    assert book.find("5 Fleet Street").grade == "approximate"


def test_a_guess_says_what_it_rests_on(book):
    assert book.find("7 Mill Lane, Northam").found == "7 Mill Lane, 11111 Northam (between numbers 5 and 9)"


@pytest.mark.parametrize("text", ["5 Mill Lane", "Mill Lane", "5 Mil Lane"])
def test_one_address_in_two_towns_is_a_question_with_the_nearer_first(book, text):
    for y, towns in ((0, ["Southam", "Northam"]), (6, ["Northam", "Southam"])):
        match = book.find(text, near=(y * KM, 0))
        assert match.is_question and match.grade == "none"
        assert all(town in candidate.found for town, candidate in zip(towns, match.candidates, strict=True))


@pytest.mark.parametrize("area", ["Southam", "11999", "11999 Southam", "Suotham", "Southam-East"])
def test_a_town_or_a_postcode_settles_it(book, area):
    match = book.find(f"Mill Lane 5, {area}")
    assert match.grade == "exact" and is_at(match, 0.5, 0.01)


def test_the_named_towns_street_beats_the_other_towns_number(book):
    match = book.find("9 Mill Lane, Southam")
    assert match.grade == "approximate" and is_at(match, 0.5, 0.01)


def test_a_number_that_only_one_town_has_mapped_is_a_guess_that_offers_the_other(book):
    match = book.find("9 Mill Lane")
    assert match.grade == "approximate" and is_at(match, 0.3, 6.01) and "Southam" in match.candidates[0].found


@pytest.mark.parametrize("text", ["22 Fleet Street, Southam", "Fleet Street 22, 80331 München"])
def test_a_house_in_another_town_is_only_offered(book, text):
    match = book.find(text)
    assert match.is_question and "Northam" in match.candidates[0].found


@pytest.mark.parametrize("area", ["Elsewhere", "80331", "11999"])
def test_an_area_that_does_not_fit_is_not_exact(book, area):
    assert book.find(f"22 Fleet Street, {area}").grade == "approximate"


def test_towns_are_told_apart_by_their_place_nodes_where_houses_name_none(tmp_path):
    ways, nodes = two_towns()
    nodes = {at: tags | {"addr:city": None, "addr:postcode": None} for at, tags in nodes.items()}
    nodes[0, 6.2] = {"place": "town", "name": "Northam", "name:sv": "Nordhem"}
    nodes[0, 0.2] = {"place": "village", "name": "Southam"}
    book = book_of(tmp_path, ways, nodes)
    assert is_at(book.find("Mill Lane 5, Nordhem"), 0.2, 6.01) and is_at(book.find("Mill Lane 5, Southam"), 0.5, 0.01)
    assert book.find("Mill Lane 5").is_question


def test_a_town_may_have_a_longer_name_but_new_ulm_is_not_ulm(tmp_path):
    towns = {0.01: "Ulm", 5: "City of Ulm", 9: "Neu-Ulm"}
    nodes = {(0, y): house("Side Street" if y > 1 else "High Street", "1", town) for y, town in towns.items()}
    book = book_of(tmp_path, [HIGH_STREET], nodes)
    assert book.find("1 High Street, City of Ulm").grade == "exact"
    assert book.find("1 High Street, Neu-Ulm").is_question


def test_a_street_that_runs_on_into_the_next_town_keeps_each_towns_numbers(tmp_path):
    nodes = {(x, 0.01): house("High Street", n, "Weston") for x, n in ((0.0, "1"), (0.2, "9"))}
    nodes |= {(x, 0.01): house("High Street", n, "Easton") for x, n in ((0.7, "1"), (0.8, "5"), (0.9, "9"))}
    book = book_of(tmp_path, [HIGH_STREET], nodes)
    assert is_at(book.find("5 High Street, Weston"), 0.1, 0.01) and is_at(book.find("7 High St, Easton"), 0.85, 0.01)
    assert book.find("9 High Street").is_question


@pytest.mark.parametrize("options", [{}, {"nodes_last": True}, {"first_id": -100}])
def test_buildings_and_number_lines_give_addresses(tmp_path, options):
    building = ((0.1, 0.01), (0.14, 0.01), (0.14, 0.05), (0.1, 0.05), (0.1, 0.01)), house("High Street", "1")
    line = ((0.4, 0.02), (0.8, 0.02)), {"addr:interpolation": "even"}
    ends = {(0.4, 0.02): house("High Street", "10"), (0.8, 0.02): house("High Street", "2")}
    book = book_of(tmp_path, [HIGH_STREET, building, line], ends, **options)
    assert book.find("1 High St").grade == "exact" and is_at(book.find("1 High St"), 0.12, 0.03, metres=2)
    match = book.find("8 High St")
    assert match.grade == "approximate" and is_at(match, 0.5, 0.02, metres=2) and "line of numbers" in match.found


def test_relations_and_the_nearest_street_complete_an_address(tmp_path):
    outline = ((0.1, 0.01), (0.14, 0.01), (0.14, 0.05), (0.1, 0.05), (0.1, 0.01)), {}
    relations = [
        ({"type": "multipolygon", **house("High Street", "1")}, [("outer", 2)]),
        ({"type": "associatedStreet", "name": "High Street"}, [("street", 1), ("house", (0.5, 0.1))]),
    ]
    nodes = {(0.5, 0.1): house(None, "3"), (0.9, 0.01): house(None, "5")}
    book = book_of(tmp_path, [HIGH_STREET, outline], nodes, relations=relations)
    matches = [book.find(f"High Street {number}") for number in (1, 3, 5)]
    assert [match.grade for match in matches] == ["exact", "exact", "approximate"]
    assert all(is_at(match, *at) for match, at in zip(matches, [(0.12, 0.03), *nodes], strict=True))


def test_a_small_postcode_places_what_the_map_lacks(tmp_path):
    book = book_of(tmp_path, [HIGH_STREET], {(0.9, 0.01): house("High Street", "1", postcode="EC4A 2BU")})
    for text, grade in (("High Street, ec4a2bu", "street"), ("3 Hidden Mews, EC4A 2BU", "approximate")):
        assert book.find(text).grade == grade and is_at(book.find(text), 0.9, 0, metres=30)
    assert book.find("3 Hidden Mews, EC4A 9ZZ").grade == "none"


def test_candidates_that_would_read_alike_name_a_street_nearby(tmp_path):
    ways = [road((0, y), (0.2, y), name="Mill Lane") for y in (0, 5)]
    ways += [road((0, y), (0, y + 0.2), name=name) for y, name in ((0, "Ash Way"), (5, "Elm Way"))]
    match = book_of(tmp_path, ways, {}).find("Mill Lane", near=(0, 0))
    assert [one.found for one in match.candidates] == ["Mill Lane, near Ash Way", "Mill Lane, near Elm Way"]


def test_a_letter_that_is_the_streets_whole_name_counts(tmp_path):
    book = book_of(tmp_path, [road((0, 0), (1, 0), name="Avenue D")], {(0.5, 0.01): house("Avenue D", "5")})
    assert book.find("5 Ave D").grade == "exact" and book.find("5 Avenue L").grade != "exact"


def test_search_completes_names_and_lists_each_town(book):
    assert [found.found for found in book.search("mil", near=(0, 0))] == ["Mill Lane, Southam", "Mill Lane, Northam"]
    assert book.search("abac")[0].found.startswith("Abacus House")
    assert book.search("fleet st 22")[0].grade == "exact"
    assert len(book.search("mill lane 5", limit=1)) == 1 and book.search("") == []


def test_an_extract_without_names_finds_nothing(tmp_path):
    book = AddressBook.from_bytes(book_of(tmp_path, [road((0, 0), (1, 0))], {}).to_bytes())
    assert book.summary() == {"addresses": 0, "streets": 0, "landmarks": 0}
    assert book.find("1 High Street, 11111 Northam").grade == "none" and book.search("high") == []


def test_a_bad_extract_is_explained_and_an_import_can_be_cancelled(tmp_path):
    def cancel(done, message):
        raise Cancelled

    path = write_town(tmp_path / "town.osm", *two_towns())
    with pytest.raises(Cancelled):
        build_address_book(path, cancel)
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match="damaged or incomplete"):
        build_address_book(path)


def test_stored_addresses_that_are_damaged_or_newer_are_explained(book):
    def changed(**arrays):
        np.savez(file := io.BytesIO(), **dict(np.load(io.BytesIO(book.to_bytes()))) | arrays)
        return file.getvalue()

    for data in (b"", book.to_bytes()[:-40], changed(texts=np.zeros(0, np.uint8)), changed(houses=np.zeros(3))):
        with pytest.raises(InputError, match="damaged"):
            AddressBook.from_bytes(data)
    with pytest.raises(InputError, match="version 2"):
        AddressBook.from_bytes(changed(version=2))
