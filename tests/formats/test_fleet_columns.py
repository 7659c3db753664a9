"""The columns of a customer list that matter to several vans."""

import pytest

from routing.formats.lists.reading import preview_places
from tests.formats.files import places, preview


@pytest.mark.parametrize(
    ("heading", "kind"),
    [
        ("load", ""),
        ("Load #1", ""),
        ("Load #2", "#2"),
        ("load_kg", "kg"),
        ("load_frozen", "frozen"),
        ("weight", "weight"),
        ("cube", "volume"),
        ("pieces", "pieces"),
        ("Quantité", ""),
        ("demanda", ""),
        ("delivery", ""),
        ("Gewicht [kg]", "kg"),
        ("TOTAL_WEIGHT_KG", "kg"),
        ("Volume (m³)", "m3"),
    ],
)
def test_a_load_has_the_kind_of_its_heading_and_is_not_also_kept_as_text(heading, kind):
    (place,) = places(f"id,{heading}\na,12.5\n")
    assert (place.loads, place.extra) == ({kind: 12.5}, {})


@pytest.mark.parametrize(
    "heading", ["Load ID", "Load number", "Pickup zip", "Delivery note", "Delivery charge", "Capacity"]
)
def test_other_figures_are_no_loads(heading):
    (place,) = preview(f"id,{heading}\ndepot,12\n").places
    assert (place.loads, place.pickups) == ({}, {})


def test_loads_of_several_kinds_with_pickups_and_units_in_the_cells():
    first, second = places("id,Weight,load_m3,pickup_kg,Order type\na,12 kg,2,3,D\nb,1.5 t,,,P\n")
    assert (first.loads, first.pickups) == ({"kg": 12, "m3": 2}, {"kg": 3})
    assert (second.loads, second.pickups) == ({}, {"kg": 1500})


@pytest.mark.parametrize(("heading", "cell"), [("load", "heavy"), ("weight", "-3"), ("Priority", "soon")])
def test_a_cell_that_only_a_fleet_needs_stops_only_a_fleet(heading, cell):
    data = f"id,{heading}\na,1\nb,2\nc,{cell}\n".encode()
    (warning,), (error,) = preview(data).warnings, preview_places(data, "day", fleet=True).errors
    assert preview(data).ok
    assert (warning.row, warning.column) == (error.row, error.column) == (4, heading)


def test_a_load_that_may_have_thousands_is_not_guessed():
    text = 'id,load_kg\na,"1,200"\n'
    assert (preview(text).places[0].loads, preview(text).warnings[0].option) == ({}, "decimal")
    assert places(text, decimal=".")[0].loads == {"kg": 1200}


@pytest.mark.parametrize("levels", ["L,M,H,C", "-4,0,1,4", "low,,high,urgent", "niedrig,normal,hoch,kritisch"])
def test_priorities_rise_and_the_usual_one_equals_a_blank(levels):
    rows = "".join(f"s{k},{level}\n" for k, level in enumerate(levels.split(",")))
    low, usual, high, top = (place.priority for place in places(f"id,Priorität\n{rows}"))
    assert low < usual == 0 < high < top


@pytest.mark.parametrize("cell", ["cold; lift.", "\uff43\uff4f\uff4c\uff44\uff1blift", "cold;n.a.;lift;"])
def test_skills_are_read_however_they_were_typed(cell):
    assert places(f"id,skills\na,{cell}\n")[0].skills == ("cold", "lift")


def test_skills_van_and_setup():
    (place,) = places('id,Vehicle features,Driver Name,setup_minutes\na,"cold; lift,adr",Ann,4\n')
    assert (place.skills, place.vehicle, place.setup_minutes) == (("cold", "lift", "adr"), "Ann", 4)
    assert place.extra == {}


@pytest.mark.parametrize(
    "text",
    [
        "id,window_start,window_end,window2_start,window2_end\na,08:00,12:00,14:00,18:30",
        "id,open 1,close 1,open 2,close 2\na,08:00,12:00,14:00,18:30",
        "id,TimeWindowStart1,TimeWindowEnd1,TimeWindowStart2,TimeWindowEnd2\na,08:00,12:00,14:00,18:30",
        "id,Abholung 1 von,Abholung 1 bis,Abholung 2 von,Abholung 2 bis\na,08:00,12:00,14:00,18:30",
        "id,Time window,Time window 2\na,08:00-12:00,14:00-18:30",
        'id,Time window\na,"[08:00,12:00];[14:00,18:30]"',
        'id,Time window\na,"08:00-12:00, 14:00-18:30"',
        "id,Time window\na,08:00 - 12:00;14:00 - 18:30",
        "id,Time window\na,8h-12h et 14h-18h30",
    ],
)
def test_both_windows_are_kept(text):
    assert places(text, start=480)[0].windows() == [(480, 720), (840, 1110)]


def test_a_first_window_that_is_over_leaves_the_second():
    assert places("id,window\na,08:00-09:00;14:00-17:00\n", start=600)[0].windows() == [(480, 540), (840, 1020)]


def test_an_end_row_ends_the_tour():
    found = places("id,Type\nYard,Start\na,Delivery\nHome,End\n")
    assert [(place.id, place.is_end) for place in found] == [("depot", False), ("a", False), ("Home", True)]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id\ndepot\na\ndepot\n", {}),
        ("id\nYard\na\nYard\n", {"depot": "Yard"}),
        ("id,Type\nYard,Start\na,\nYard,End\n", {}),
        ("id,is_depot\nYard,1\na,\nYard,1\n", {}),
        ("name,lat,lon\nDepot,51.5,-0.1\na,51.6,-0.1\nDepot,51.5,-0.1\n", {}),
    ],
)
def test_the_depot_as_the_last_row_is_passed_over_with_a_note(text, options):
    result = preview(text, **options)
    (note,) = result.findings
    assert (note.severity, note.row, result.rows, result.places[0].id) == ("warning", 4, [2, 3], "depot")
    assert not any(place.is_end for place in result.places)


def test_a_row_of_units_gives_the_loads_theirs():
    assert places("id,Weight,Volume\n,t,m³\na,2,3\n")[0].loads == {"t": 2, "m3": 3}


def test_one_number_with_both_marks_settles_the_others():
    assert [place.loads[""] for place in places("id;load\na;1.200\nb;2.400,5\n")] == [1200, 2400.5]
