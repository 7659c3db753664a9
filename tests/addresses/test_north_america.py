"""Addresses as they are written in the United States and Canada."""

import pytest

from routing.addresses.text.words import address_key
from tests.addresses.towns import book_of, house, is_at
from tests.traffic.streets import road

# The map's name, and other ways to write it.
STREETS = {
    "West 23rd Street": ["W 23 ST", "WEST 23 STREET", "W23rd St", "w23 st", "W. 23rd St.", "West Twenty-Third Street"],
    "East 23rd Street": ["E 23 St", "E23rd Street", "EAST23RD STREET", "E 23 rd St", "23rd St E", "E 23rdSt"],
    "9th Avenue": ["9ave", "9 AVENUE", "Ninth Ave", "9thAve", "9 th Av"],
    "1st Avenue": ["1 Ave", "First Avenue", "1 st Ave"],
    "21st Avenue": ["21 Ave", "Twenty First Ave"],
    "2nd Street": ["2 St", "Second St"],
    "12th Street": ["12 St", "Twelfth Street"],
    "E Street": ["E St"],
    "East 125th Street": ["E 125 St", "East One Hundred and Twenty-Fifth Street"],
    "104 Street NW": ["104th St NW", "104 St Northwest", "NW 104th St"],
    "Jericho Turnpike": ["JERICHO TPKE", "Jericho Tpk"],
    "North Main Street": ["N Main St", "N. Main St.", "Main St N", "Main Street North", "No. Main St"],
    "South Main Street": ["S Main St", "So. Main St", "Main St S"],
    "Main Street": ["Main St"],
    "Pennsylvania Avenue Southwest": ["Pennsylvania Ave SW", "Pennsylvania Ave. S.W.", "SW Pennsylvania Av"],
    "Park Avenue": ["Park Ave"],
    "Park Avenue South": ["Park Ave S", "PARK AVE SOUTH", "Park Ave So"],
    "Broadway": ["B'way"],
    "Saint Marks Place": ["St Marks Pl", "St. Mark's Place"],
    "Fort Hamilton Parkway": ["Ft Hamilton Pkwy", "Ft. Hamilton Pky"],
    "Cedar Creek Trail": ["Cedar Crk Trl"],
    "Martin Luther King Junior Way": ["Martin Luther King Jr Wy", "Martin Luther King Jr. Way"],
    "West 300 South": ["W 300 S"],
    "Avenue C": ["Ave C"],
    "Highway 35": ["Hwy 35"],
    "Rue Sainte-Catherine Ouest": ["rue Ste-Catherine O.", "Rue Sainte-Catherine W"],
}
FORMS = [
    "12 {}",
    "12 {}, Springfield, IL 62701",
    "12 {} Springfield IL 62701-1234",
    "12 {}, Springfield, Illinois, USA",
    "12 {}, IL 62701",
    "12 {}, Southside, IL 62701",
    "12 {}, 62701 Southside",
    "12 {} #3",
    "12 #3 {}",
    "12 #3B {}, Springfield",
    "12 Apt 3 {}",
    "#3, 12 {}",
    "#12 {}",
    "12 {} Apt 3B, Springfield IL",
    "12 {} 3B, Springfield, IL 62701",
    "12 {}, Suite 1200, Springfield",
    "12 {} 3rd Floor, Springfield, IL",
    "12 {} Fl 3, Springfield, IL",
    "12 {} 3rd Fl",
    "Twelve {}",
    "10-12 {}",
    "Acme Inc, 12 {}, Springfield",
    "3-12 {}, Springfield, ON",
    "1203-12 {}, Springfield ON, Canada",
]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    ways = [road((0, k / 5), (0.6, k / 5), name=name) for k, name in enumerate(STREETS)]
    nodes = {
        (x, k / 5 + 0.01): house(name, number, "Springfield", "62701")
        for k, name in enumerate(STREETS)
        for x, number in (
            (0.1, "2"),
            (0.15, "3"),
            (0.3, "12"),
            (0.4, "30"),
            (0.45, "30 1/2"),
            (0.5, "132"),
            (0.6, "62701"),
        )
    }
    return book_of(tmp_path_factory.mktemp("america"), ways, nodes)


def found(book, text, name, x=0.3):
    match = book.find(text)
    return match.grade if is_at(match, x, list(STREETS).index(name) / 5 + 0.01) else match


@pytest.mark.parametrize("name", STREETS)
def test_every_spelling_with_any_unit_state_and_zip_is_the_same_house(book, name):
    texts = [form.format(spelling) for spelling in (name, *STREETS[name]) for form in FORMS]
    assert {text: grade for text in texts if (grade := found(book, text, name)) != "exact"} == {}


@pytest.mark.parametrize(
    ("text", "name", "x"),
    [
        ("2 1st Ave", "1st Avenue", 0.1),
        ("2 1 Ave", "1st Avenue", 0.1),
        ("2 E St", "E Street", 0.1),
        ("12 E St", "E Street", 0.3),
        ("30 Main St", "Main Street", 0.4),
        ("30 1/2 Main St", "Main Street", 0.45),
        ("30½ Main St", "Main Street", 0.45),
        ("30-1/2 N Main St", "North Main Street", 0.45),
        ("301/2 Main St, Springfield, IL", "Main Street", 0.45),
        ("130-32 Main St", "Main Street", 0.5),
        ("62701 Main St, Springfield, IL 62701", "Main Street", 0.6),
        ("12 Main St Southside IL 62701", "Main Street", 0.3),
        ("12 Main St Ground Floor, Springfield, IL 62701", "Main Street", 0.3),
        ("12 Main St at Park Ave, Springfield", "Main Street", 0.3),
        ("12 Main St & 9 Ave, Springfield", "Main Street", 0.3),
    ],
)
def test_the_number_is_told_from_its_neighbouring_words(book, text, name, x):
    assert found(book, text, name, x) == "exact"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("12 West 23", "West 23rd Street"),
        ("12 E23rd, Springfield", "East 23rd Street"),
        ("12 125th St", "East 125th Street"),
        ("12 Wset 23rd Street", "West 23rd Street"),
        ("12 W 23 Stret", "West 23rd Street"),
        ("12 9 AVENEU", "9th Avenue"),
        ("12 Nitnh Ave", "9th Avenue"),
        ("12 Park Ave Sotuh, Springfield, IL", "Park Avenue South"),
        ("12 North Cedar Creek Trail", "Cedar Creek Trail"),
        ("12 N Cedar Creek Trail", "Cedar Creek Trail"),
    ],
)
def test_a_name_with_a_slip_or_a_word_too_few_or_too_many_is_a_guess(book, text, name):
    assert found(book, text, name) == "approximate"


def test_a_direction_is_never_guessed(book):
    assert book.find("12 23rd Street").is_question
    assert found(book, "12 West 125th Street", "East 125th Street") not in ("exact", "approximate")


def test_a_part_with_another_name_keeps_its_own_numbers(tmp_path):
    ways = [road((0, 0), (0.4, 0), name="Park South", alt_name="East 20th Street")]
    ways += [road((0.4, 0), (0.8, 0), name="East 20th Street")]
    nodes = {(0.1, 0.01): house("Park South", "31"), (0.7, 0.01): house("East 20th Street", "31")}
    match = book_of(tmp_path, ways, nodes).find("31 E 20 St")
    assert (match.grade, match.found) == ("exact", "31 East 20th Street") and is_at(match, 0.7, 0.01)


def test_a_site_is_known_in_the_citys_own_spelling():
    assert address_key("16 WEST 23 STREET") == address_key("16 W 23rd St") != address_key("16 E 23rd St")
    assert address_key("579 9 AVENUE") == address_key("579 Ninth Ave") == f"579 {address_key('9 Avenue')}"
    assert address_key("5 Jericho Tpke") == address_key("5 Jericho Turnpike")


@pytest.fixture(scope="module")
def queens(tmp_path_factory):
    numbers = {0.1: "86-88", 0.2: "86-92", 1: "214-01", 1.1: "214-21", 1.2: "214-57", 1.3: "214-101", 1.5: "216-1A"}
    nodes = {(x, 0.01): house("Jamaica Avenue", number, postcode="11428") for x, number in numbers.items()}
    nodes[1.9, 0.01] = house("Jamaica Avenue", "271")
    return book_of(tmp_path_factory.mktemp("queens"), [road((0, 0), (2, 0), name="Jamaica Avenue")], nodes)


@pytest.mark.parametrize(
    ("number", "grade", "x"),
    [
        *[(text, "exact", 1.2) for text in ("214-57", "214 - 57", "214 57", "21457", "214-57 #2")],
        *[(text, "exact", 1) for text in ("214-01", "214-1", "21401")],
        ("214-101", "exact", 1.3),
        ("216-01A", "exact", 1.5),
        ("86-88", "exact", 0.1),
        ("8692", "exact", 0.2),
        ("271", "exact", 1.9),
        ("86-90", "approximate", 0.15),
        ("214-11", "approximate", 1.05),
    ],
)
def test_a_hyphenated_number_is_one_house_where_the_street_counts_in_blocks(queens, number, grade, x):
    for text in (f"{number} Jamaica Ave, Queens, NY 11428", f"Jamaica Avenue {number}, 11428 Queens"):
        match = queens.find(text)
        assert match.grade == grade and is_at(match, x, 0.01), (text, match)


def test_a_guess_names_its_neighbours_as_they_are_written(queens):
    assert queens.find("21411 Jamaica Ave").found == "214-11 Jamaica Avenue, 11428 (between numbers 214-01 and 214-21)"


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    """Three houses on East 29th Street give their town as Manhattan, and all others as New York."""
    ways = [
        road((0, 0), (1, 0), name="West 29th Street"),
        road((1, 0), (2, 0), name="East 29th Street"),
        road((0, 0.08), (1, 0.08), name="West 30th Street"),
        road((1, -0.5), (1, 0.5), name="5th Avenue"),
        road((0.3, -0.5), (0.3, 0.5), name="Broadway"),
        road((0.5, 0), (0.5, -0.2), (0.9, -0.2), (0.9, 0), name="Elm Crescent"),
    ]
    nodes = {(1 - n / 200, 0.01): house("West 29th Street", str(n), "New York", "10001") for n in range(2, 200, 2)}
    for n in range(2, 200, 2):
        town = "Manhattan" if n in (150, 152, 156) else "New York"
        nodes[1 + n / 200, 0.01] = house("East 29th Street", str(n), town, "10016")
    nodes[9, 9] = house("Far Road", "1", "Farville", "10099")
    return book_of(tmp_path_factory.mktemp("grid"), ways, nodes)


@pytest.mark.parametrize(
    ("area", "grade"),
    [
        ("Manhattan, NY 10001", "exact"),
        ("Farville, NY 10001", "exact"),
        ("New York, New York", "exact"),
        ("New York NY", "exact"),
        ("NY", "exact"),
        ("Manhattan", "approximate"),
        ("Manhattan, New York", "approximate"),
    ],
)
def test_street_number_and_zip_outweigh_the_maps_name_for_the_town(grid, area, grade):
    match = grid.find(f"154 West 29th Street, {area}")
    assert match.grade == grade and is_at(match, 0.23, 0.01), match


def test_a_postcode_does_not_outweigh_a_village_that_has_the_street_too(tmp_path):
    ways = [road((0, y), (1, y), name="Mill Lane") for y in (0, 5)]
    nodes = {(0.1, 0.01): house("Mill Lane", "5", "Southam", "11111")}
    nodes |= {(x, 5.01): house("Mill Lane", n, "Northam", "11111") for x, n in ((0.1, "3"), (0.3, "7"))}
    match = book_of(tmp_path, ways, nodes).find("5 Mill Lane, 11111 Northam")
    assert match.grade == "approximate" and is_at(match, 0.2, 5.01, metres=30)


@pytest.mark.parametrize(
    ("text", "at"),
    [
        ("5th Ave & W 30th St", (1, 0.08)),
        ("W 30 St and 5 Ave, New York, NY 10001", (1, 0.08)),
        ("Corner of Fifth Avenue and West 30th Street", (1, 0.08)),
        ("5th Ave / 30 St", (1, 0.08)),
        ("5th & 29th", (1, 0)),
        ("Broadway at 29th St New York NY", (0.3, 0)),
        ("29th St @ Broadway", (0.3, 0)),
        ("Braodway & W 30th", (0.3, 0.08)),
    ],
)
def test_two_streets_give_their_crossing(grid, text, at):
    match = grid.find(text)
    assert match.grade == "approximate" and is_at(match, *at, metres=25) and "streets meet" in match.found, match


def test_streets_that_never_meet_give_no_crossing_and_those_that_meet_twice_offer_both(grid):
    assert grid.find("W 29th St & W 30th St").grade == "street"
    match = grid.find("Elm Cres & W 29th St")
    assert "one of several places" in match.found and "streets meet" in match.candidates[0].found
