"""Costs, limits, reloads and depots in vehicles files."""

import pytest

from routing.addresses.match import AddressMatch
from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.vehicles.matching import match_fleet
from routing.formats.vehicles.reading import preview_vehicles


def read(heading, cell):
    return preview_vehicles(f"id;Cost per hour;{heading}\nv;30;{cell}\n".encode(), "vans")


@pytest.mark.parametrize(
    ("heading", "cell", "fields"),
    [
        ("fixedCost", "€ 1.200,50", {"fixed_cost": 1200.5}),
        ("Fixkosten (EUR)", "45,-", {"fixed_cost": 45}),
        ("fixed_cost", "4.5E+01", {"fixed_cost": 45}),
        ("Fixed cost HUF", "45 HUF", {"fixed_cost": 45}),
        ("Max distance km", "120", {"max_km": 120}),
        ("Day rate", "£45", {"fixed_cost": 45}),
        ("Fixed cost (min)", "45", {"fixed_minutes": 45}),
        ("Fixed cost", "1h30", {"fixed_minutes": 90}),
        ("€/km", "0,35", {"cost_per_km": 0.35}),
        ("Kosten pro km", "35 ct", {"cost_per_km": 0.35}),
        ("Coût par km", "0,35 €/km", {"cost_per_km": 0.35}),
        ("Costo por 100 km", "35 EUR", {"cost_per_km": 0.35}),
        ("Cost per mile", "$1.609344", {"cost_per_km": 1}),
        ("Max distance (m)", "120000", {"max_km": 120}),
        ("Max miles", "100", {"max_km": 160.9344}),
        ("Reichweite", "120 km", {"max_km": 120}),
        ("Max. Stopps", "12", {"max_stops": 12}),
        ("Reload time", "0:20", {"reload_minutes": 20}),
        ("reload_minutes", "0", {"reload_minutes": 0}),
        ("Reload", "no", {}),
        ("Break after (h)", "4,5", {"break_after_minutes": 270}),
        ("depot", "W1", {"start": "W1", "end": "W1"}),
        ("origen_id;end", "W1;none", {"start": "W1", "end": None}),
        ("Start lat;Start lng", "50,78;6,1", {"start": "50.780000,6.100000"}),
    ],
)
def test_a_column_is_read_as_people_write_it(heading, cell, fields):
    result = read(heading, cell)
    assert (result.vehicles, result.findings) == ([Vehicle("v", cost_per_hour=30, **fields)], [])


@pytest.mark.parametrize(("heading", "cell"), [("Hourly rate", "30"), ("€/h", "30 €"), ("Cost per minute", "0.5")])
def test_a_rate_by_time_is_per_hour(heading, cell):
    assert preview_vehicles(f"id,{heading}\nv,{cell}\n".encode(), "vans").vehicles[0].cost_per_hour == 30


@pytest.mark.parametrize(
    ("heading", "cell", "message"),
    [
        ("cost_per_km", "cheap", "is not an amount of money"),
        ("cost_per_km", "-1 €", "is less than 0"),
        ("cost_per_km", "30 €/h", "is not a cost per km"),
        ("max_km", "0", "must be above 0"),
        ("max_stops", "2,5", "is not a whole number"),
        ("reload", "yes", "is not a duration"),
        ("start", "95.5,6.1", "off the Earth"),
        ("start_lat", "50.7", "only one of its two coordinates"),
    ],
)
def test_a_bad_cell_is_named(heading, cell, message):
    (error,) = read(heading, cell).findings
    assert (error.severity, error.row, error.column, message in error.message) == ("error", 2, heading, True)


def test_a_row_of_units_says_what_the_figures_are():
    text = "id,fixed cost,distance cost,max distance\n,min,$/mile,miles\nv,45,1.609344,100\n"
    vans = preview_vehicles(text.encode(), "vans").vehicles
    assert vans == [Vehicle("v", fixed_minutes=45, cost_per_km=1, max_km=160.9344)]


def test_what_would_make_costs_mislead_is_named():
    assert (
        "EUR" not in (message := read("fixed_cost;cost_per_km", "£45;€1").warnings[0].message) and "£ and €" in message
    )
    assert "counts as minutes" in preview_vehicles(b"id,fixed_cost\nv,45\n", "vans").warnings[0].message
    assert read("fixed_cost", "1.200").errors[0].option == "decimal"
    assert read("Overtime cost per hour", "45").warnings[0].column == "Overtime cost per hour"


DAY = [Place("depot", lat=50.7, lon=6.0), Place("A", lat=50.8, lon=6.1, loads={"": 1})]


def test_a_van_may_start_at_a_position_or_an_address_and_a_customer_there_stays_one():
    def finder(address, near):
        return AddressMatch("exact", (50.75, 6.05)) if address == "1 Mill Lane" else AddressMatch()

    vans = [Vehicle("v", {"": 9}, start="50.8,6.1", end="1 Mill Lane"), Vehicle("w", start="50.7,6.0", end="2 Far Rd")]
    places, vans, warnings = match_fleet(DAY, vans, finder=finder)
    assert [(place.id, place.lat) for place in places[1:]] == [("A", 50.8), ("1 Mill Lane", 50.75), ("50.8,6.1", 50.8)]
    assert vans[1].start == "depot" and len(warnings) == 1 and '"2 Far Rd"' in warnings[0]


@pytest.mark.parametrize("name", ["North", "A"])
def test_a_warehouse_that_is_only_a_label_binds_nobody(name):
    places, _, warnings = match_fleet([*DAY, Place("B", depot=name)], [Vehicle("v", {"": 9})])
    assert (places[2].depot, places[2].extra, len(warnings)) == ("", {"depot": name}, 1)


def test_a_depot_without_a_van_is_named():
    day = [*DAY, Place("W2", "East yard"), Place("B", depot="east yard")]
    places, _, warnings = match_fleet(day, [Vehicle("v", {"": 9})])
    assert (places[3].depot, warnings) == ("W2", ['No van loads at "east yard", the depot of B.'])
