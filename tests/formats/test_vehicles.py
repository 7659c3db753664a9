import pytest

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.findings import FileError
from routing.formats.options import ReadOptions
from routing.formats.vehicles.matching import match_fleet
from routing.formats.vehicles.reading import preview_vehicles, read_vehicles
from tests.formats.files import places


def vans(text, start=480, **options):
    """Of a file that must pass with nothing to say."""
    found, warnings = read_vehicles(text.encode(), "vans", ReadOptions(**options), start)
    assert warnings == []
    return found


def test_every_column():
    text = (
        "id,count,capacity_kg,capacity_m3,shift_start,latest_start,shift_end,max_minutes,start,end,break_minutes,"
        "break_start,break_end,skills,fixed_minutes\n"
        "big,2,900,7.5,07:00,09:00,17:00,480,North,none,30,12:00,13:00,cold;lift,45\nsmall,,,,,,,,,,,,,,\n"
    )
    big = Vehicle("big", {"kg": 900, "m3": 7.5}, 420, 540, 1020, 480, "North", None, 30, 720, 780, ("cold", "lift"), 45)
    assert vans(text) == [*big.times(2), Vehicle("small")]


def test_times_keep_their_milliseconds_and_may_pass_midnight():
    text = "id,count,capacity,shift_start,shift_end,latest_start\nvan,1,9,00:00:00.000,25:00:30.600,25:00:30.600\n"
    (van,) = vans(text, start=0, duration_unit="minutes")
    assert (van.shift_start, van.shift_end, van.latest_start) == pytest.approx((0, 1500.51, 1500.51))


@pytest.mark.parametrize(
    ("headings", "kind"),
    [
        ("vehiculo_id,capacidad,hora_inicio,hora_fin", ""),
        ("Fahrzeug,Kapazität (kg),Start Work at,Finish Work by", "kg"),
        ("référence,capacités[ton],horaire début,horaire fin", "t"),
        ("VEHICLE_CODE,VEHICLE_TOTAL_WEIGHT_KG,VEHICLE_AVAILABLE_FROM,VEHICLE_AVAILABLE_TO", "kg"),
        ("Driver Name,Load capacity #1,Start,End", ""),
    ],
)
def test_other_products_headings(headings, kind):
    assert vans(f"{headings}\nv,9,08:00,16:00\n") == [Vehicle("v", {kind: 9}, 480, shift_end=960)]


@pytest.mark.parametrize(
    ("text", "row", "column"),
    [
        ("id,shift_start,shift_end\nv,14:00,09:00\n", 2, "shift_end"),
        ("id,shift_end\nv,07:00\n", 2, "shift_end"),
        ("id,capacity\nv,9\nw,lots\n", 3, "capacity"),
        ("id,count\nv,1.5\n", 2, "count"),
        ("id,count\nv,2\nv-1,\n", 3, None),
        ("id,Max duration\nv,8\n", None, "Max duration"),
    ],
)
def test_what_is_impossible_or_unclear_is_named(text, row, column):
    (error,) = preview_vehicles(text.encode(), "vans", start=480).errors
    assert (error.row, error.column) == (row, column)


@pytest.mark.parametrize(
    ("text", "said"), [("id,count\nv,1000000000\n", "up to 1,000 vans"), ("id,lat,lon\na,1,2\n", "customer list")]
)
def test_refusals(text, said):
    with pytest.raises(FileError, match=said):
        vans(text)


def test_a_night_shift_ends_on_the_next_day():
    result = preview_vehicles(b"id,shift_start,shift_end\nv,22:00,06:00\n", "vans")
    assert (result.vehicles[0].shift_end, len(result.warnings)) == (1800, 1)


def test_a_figure_that_is_not_used_is_named():
    result = preview_vehicles(b"id,Mileage,Colour\nv,200,red\n", "vans")
    assert ([warning.column for warning in result.warnings], result.unused) == (["Mileage"], ["Mileage", "Colour"])


@pytest.mark.parametrize(
    ("load", "capacity", "share"),
    [
        ("load_kg", "capacity_t", 0.00025),
        ("load", "capacity_kg", 0.25),
        ("weight", "capacity_kg", 0.25),
        ("pieces", "capacity", 0.25),
        ("Volume (l)", "capacity_m3", 0.00025),
    ],
)
def test_loads_and_capacities_are_brought_together(load, capacity, share):
    (place,), (van,), warnings = match_fleet(places(f"id,{load}\na,2\n"), vans(f"id,{capacity}\nv,8\n"))
    ((kind, value),) = place.loads.items()
    assert (value / van.capacities[kind], warnings) == (pytest.approx(share), [])


def test_loads_without_a_capacity_and_unknown_vans_are_named():
    day = places("id,load_kg,load_m3,vehicle\na,2,1,Van 2\nb,2,1,Lorry\n")
    matched, _, (about_loads, about_vans) = match_fleet(day, vans("id,count,capacity_kg\nvan,2,8\n"))
    assert [place.vehicle for place in matched] == ["van-2", "Lorry"]
    assert "m3 match no capacity" in about_loads
    assert '"Lorry" for b' in about_vans


def test_a_load_that_was_not_read_is_named_again_for_a_fleet():
    day = [Place("a", extra={"weight": "4"}, loads={"weight": 4}), Place("b", extra={"weight": "heavy"})]
    (warning,) = match_fleet(day, vans("id,capacity_kg\nv,8\n"))[2]
    assert '"weight" of b' in warning


def test_starts_and_ends_are_found_among_rows_and_sites():
    fleet = vans("id,start,end\nv,w1,7\nw,NORTH,Depot\n")
    day, fleet, _ = match_fleet(places("id\nW1\n007\n", depot="W1"), fleet, [Place("North"), Place("South")])
    assert [(van.start, van.end) for van in fleet] == [("depot", "007"), ("North", "depot")]
    assert [place.id for place in day] == ["depot", "007", "North"]


def test_a_shift_and_a_break_may_each_be_in_one_cell():
    (van,) = vans("id,Working hours,Break (min),Break window\nv,07:00-16:00,30,12:00-13:00\n")
    assert (van.shift_start, van.shift_end, van.break_start, van.break_end) == (420, 960, 720, 780)


def test_no_value_is_not_taken_for_no_limit_in_silence():
    (warning,) = preview_vehicles(b"id,capacity\nv,n/a\n", "vans").findings
    assert (warning.row, warning.column) == (2, "capacity")
