"""Columns that only their cells, or the other file, explain."""

from pathlib import Path

import pytest

from routing.formats.lists.reading import preview_places
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.vehicles.matching import match_fleet
from routing.formats.vehicles.overlooked import columns_naming_places
from routing.formats.vehicles.reading import preview_vehicles
from scripts import headings

ONE_VAN = "id,capacity_kg\nvan,100\n"
COLD_VANS = "id,refrigerated\nplain,False\nfridge,True\n"


def vans_of(text, options=NO_OPTIONS):
    return preview_vehicles(text.encode(), "vans", options)


def read(text, vans, options=NO_OPTIONS):
    return preview_places(text.encode(), "list", options, fleet=True, vans=vans_of(vans).vehicles)


def pressing(finding, label):
    choice = next(choice for choice in finding.choices if label in choice.label)
    return NO_OPTIONS.answer(choice.option, choice.value)


def values(preview, field):
    assert preview.findings == []
    return [getattr(place, field) for place in preview.places]


@pytest.mark.parametrize(
    ("needs", "has", "skill"),
    [
        ("cold_chain", "refrigerated", "refrigerated"),
        ("is_frozen", "has_freezer", "freezer"),
        ("Ramp required", "has_ramp", "ramp"),
        ("Kühlware", "Kühlung", "kuhlung"),
    ],
)
def test_yes_and_no_for_one_thing_in_both_files_is_a_skill(needs, has, skill):
    vans = f"id,{has}\nplain,0\nspecial,1\n"
    assert [van.skills for van in vans_of(vans).vehicles] == [(), (skill,)]
    assert values(read(f"id,{needs}\nA,True\nB,False\n", vans), "skills") == [(skill,), ()]


def test_yes_and_no_add_to_a_column_of_skills():
    day = read("id,chilled,skills\nA,yes,stairs\n", "id,skills\nv,cold; stairs\n")
    assert values(day, "skills") == [("stairs", "cold")]


def test_a_list_that_was_read_without_the_vans_is_warned_of_when_they_meet():
    day = preview_places(b"id,cold_chain\nA,yes\nB,no\n", "list")
    (warning,) = match_fleet(day.places, vans_of(COLD_VANS).vehicles)[2]
    assert warning.startswith('"cold_chain" says yes for A.')


def test_a_denial_is_not_the_skill():
    assert read("id,not_chilled\nA,yes\n", COLD_VANS).places[0].skills == ()


def test_a_vans_unknown_yes_and_no_is_offered_as_a_skill():
    text = "id,Winch\na,yes\nb,no\n"
    (warning,) = vans_of(text).findings
    assert [van.skills for van in vans_of(text, pressing(warning, "skill")).vehicles] == [("winch",), ()]


@pytest.mark.parametrize(
    ("text", "vans", "label", "field", "right"),
    [
        ("id,Pharma\nA,ja\nB,nein\n", COLD_VANS, "refrigerated", "skills", [("refrigerated",), ()]),
        ("id,is_frozen\nA,1\nB,0\n", "id\nv\n", "skill", "skills", [("frozen",), ()]),
        ("id,Goods\nA,cold\nB,\n", "id,skills\nv,cold\n", "Skills", "skills", [("cold",), ()]),
        ("id,Klasse\nA,hoch\nB,niedrig\n", "id\nv\n", "Priority", "priority", [1, -1]),
        ("id,Wagen\nA,fridge\nB,\n", COLD_VANS, "Must go", "vehicle", ["fridge", ""]),
        ("id,Filiale\nW1,\nW2,\nA,W2\n", "id,depot\nv,W1\nw,W2\n", "depot", "depot", ["", "", "W2"]),
        ("id,Sacks\nA,4\nB,7\n", ONE_VAN, "deliver", "loads", [{"": 4}, {"": 7}]),
    ],
)
def test_a_column_that_suggests_a_rule_has_its_answer_on_a_button(text, vans, label, field, right):
    (warning,) = read(text, vans).warnings
    assert values(read(text, vans, pressing(warning, label)), field) == right
    assert read(text, vans, pressing(warning, "Keep for the driver")).findings == []


def test_telephones_postcodes_and_payments_suggest_no_rule():
    day = read("id,Handy,contact_tel,PLZ,Paid\nA,0171 12,123456,52062,yes\n", "id,capacity,skills\nv,9,cold\n")
    assert day.findings == []
    assert day.columns_used == "Columns used: id. Kept for the driver: Handy, contact_tel, PLZ, Paid."


def test_a_vans_column_that_names_rows_is_offered_as_its_depot():
    text, places = "id,Filiale\nv,W2\n", read("id\nW1\nW2\n", ONE_VAN).places
    (warning,) = columns_naming_places(vans_of(text), NO_OPTIONS, places)
    assert vans_of(text, pressing(warning, "depot")).vehicles[0].start == "W2"
    assert columns_naming_places(vans_of(text), pressing(warning, "Not used"), places) == []


@pytest.mark.parametrize(
    ("heading", "cells", "right"),
    [
        ("Priority (1 = most urgent)", (1, 3), [3, 1]),
        ("Priority (5 = lowest)", (1, 3), [3, 1]),
        ("Priority （1 = highest）", (1, 3), [3, 1]),
        ("Priorität (1 = niedrig)", (1, 3), [1, 3]),
        ("Priority (higher first)", (1, 3), [1, 3]),
        ("prioridade", ("ALTA", "BAIXA"), [1, -1]),
    ],
)
def test_a_priority_runs_as_its_heading_or_its_words_say(heading, cells, right):
    assert values(read(f"id,load,{heading}\nA,80,{cells[0]}\nB,80,{cells[1]}\n", ONE_VAN), "priority") == right


def test_a_prioritys_direction_is_asked_only_when_it_decides():
    text = "id,load,priority\nA,80,1\nB,80,3\nC,1,\n"
    (warning,) = read(text, ONE_VAN).findings
    assert values(read(text, ONE_VAN, pressing(warning, "1 goes first")), "priority") == [3, 1, 0]
    assert values(read(text, "id,capacity_kg\nvan,200\n"), "priority") == [1, 3, 0]


def test_a_trips_number_is_not_taken_for_the_weight():
    day = read("id,Carga,Peso dos Itens\nA,78,20\nB,156,30\n", ONE_VAN)
    assert values(day, "loads") == [{"weight": 20}, {"weight": 30}]
    assert day.for_the_driver == ["Carga"]
    assert values(read("id,Carga\nA,78\n", ONE_VAN), "loads") == [{"": 78}]


def test_shortened_headings_of_loads_and_capacities():
    assert values(read("id,order_wt\nA,4\n", ONE_VAN), "loads") == [{"weight": 4}]
    assert vans_of("id,Capac. Kg\nv,900\n").vehicles[0].capacities == {"kg": 900}
    (van,) = vans_of("id,tonnage,origen_id\nv,3.5,W1\n").vehicles
    assert (van.capacities, van.start, van.end) == ({"t": 3.5}, "W1", "W1")


def test_a_total_that_line_items_repeat_is_a_question():
    text = "id,SKU,Total weight (kg)\nA,sand,400\nA,gravel,400\n"
    (question,) = read(text, ONE_VAN).errors
    for label, kg in (("add", 800), ("once", 400)):
        answered = read(text, ONE_VAN, pressing(question, label))
        assert answered.ok and answered.places[0].loads == {"kg": kg}
    shown_by_another = read(f"{text}B,sand,1\nB,lime,2\n", ONE_VAN)
    assert shown_by_another.ok and [place.loads["kg"] for place in shown_by_another.places] == [800, 3]


def test_vans_of_one_name_go_by_their_plates():
    vans = vans_of("Nom,Capacité (kg),Immatriculation\nKangoo,600,AB 12\nKangoo,700,CD 34\n")
    assert vans.findings == [] and [van.id for van in vans.vehicles] == ["AB 12", "CD 34"]


@pytest.mark.parametrize(
    ("heading", "cell", "words"),
    [
        ("skills", ";".join(f"s{k}" for k in range(5000)), "5,000 skills. The limit is 50."),
        ("skills", "s" * 20_000, "longer than 100 characters"),
        (",".join(f"{{0}} #{k}" for k in range(2, 400)), ",".join(["1"] * 398), "The limit is 20."),
    ],
    ids=["many skills", "a long skill", "many loads"],
)
def test_small_files_that_would_multiply_are_refused(heading, cell, words):
    (error,) = vans_of(f"id,count,{heading.format('capacity')}\nv,1000,{cell}\n").errors
    assert words in error.message
    (error,) = read(f"id,{heading.format('load')}\nA,{cell}\n", ONE_VAN).errors
    assert words in error.message


def test_a_list_has_a_limit_on_different_skills():
    (error,) = read("id,skills\n" + "".join(f"c{k},s{k}\n" for k in range(501)), ONE_VAN).errors
    assert "501 different skills" in error.message


def test_the_examples_draw_no_question():
    examples = Path(__file__).parents[2] / "examples"
    vans = (examples / "vehicles.csv").read_text()
    assert vans_of(vans, ReadOptions()).findings == []
    assert read((examples / "fleet-customers.csv").read_text(), vans).findings == []


def test_the_page_of_headings_is_current():
    assert headings.PAGE.read_text() == headings.page(), "Run python -m scripts.headings"
