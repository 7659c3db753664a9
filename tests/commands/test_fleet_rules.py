"""The worked examples of docs/fleets.md, from files to the answer."""

import json
from itertools import permutations
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
KM = {"depot": 0, "A": 5, "B": 10, "C": 15, "W": 20, "X": 25}
ARGUMENTS = ["solve", "day.csv", "--vehicles", "vans.csv", "--iterations", 300]


@pytest.fixture
def plan(tdtsp):
    """On one road, at 2 minutes a kilometre."""
    legs = [(a, b, abs(KM[a] - KM[b])) for a, b in permutations(KM, 2)]
    Path("times.csv").write_text("from,to,minutes\n" + "".join(f"{a},{b},{2 * km}\n" for a, b, km in legs))
    Path("km.csv").write_text("from,to,km\n" + "".join(f"{a},{b},{km}\n" for a, b, km in legs))

    def run(day, vans, *flags, table=("--travel-times", "times.csv", "--distances", "km.csv"), text=False, status=0):
        Path("day.csv").write_text(day)
        Path("vans.csv").write_text(vans)
        printed = tdtsp(*ARGUMENTS, *table, *flags, *([] if text else ["--json"]), status=status)
        return printed.err if status else printed.out if text else json.loads(printed.out)

    return run


def stops(answer):
    return {tour["vehicle"]: [stop["id"] for stop in tour["stops"]] for tour in answer["tours"]}


def served(answer):
    return sorted("".join(sorted(ids[1:-1])) for ids in stops(answer).values())


def test_the_cheapest_plan_is_best_and_needs_distances(plan):
    day = "id,load\ndepot,\nA,600\nB,600\n"
    vans = "id,count,capacity,fixed_cost,cost_per_km\nsmall,2,700,20,0.30\nlarge,1,1500,70,0.50\n"
    answer = plan(day, vans)
    assert (sorted(stops(answer)), answer["kilometres"], answer["cost"]) == (["small-1", "small-2"], 30, 49)
    assert "2 vans, 60.00 min in all, 30.0 km, cost 49.00" in plan(day, vans, text=True)
    assert "no distances" in plan(day, vans, table=("--travel-times", "times.csv"), status=2)


def test_limits_on_stops_and_distance(plan):
    day = "id\ndepot\nA\nB\nC\n"
    assert served(plan(day, "id,count,max_stops,max_km\nvan,2,2,30\n")) == ["A", "BC"]
    assert [each["id"] for each in plan(day, "id,count,max_stops,max_km\nvan,2,2,25\n")["unserved"]] == ["C"]


def test_a_reload_is_offered_and_waits_for_the_goods(plan):
    day, vans = "id,load,ready\ndepot,,\nA,600,\nB,600,09:00\n", "id,capacity,reload_minutes,latest_start\nvan,700,15,"
    assert plan(day, "id,capacity\nvan,700\n")["unserved"][0]["offer"] == {"vehicle": "van", "reload_minutes": 15}
    printed = plan(day, vans + "08:00", text=True)
    assert "(reload)" in printed and "Trip 2 leaves at 09:00 for 1 customer, with 600." in printed
    assert stops(plan(day, vans)) == {"van": ["depot", "B", "depot", "A", "depot"]}


def test_goods_leave_from_their_own_depot(plan):
    answer = plan("id,load,depot\ndepot,,\nW,,\nA,1,W\nC,1,depot\n", "id,depot\nwest,\neast,W\n")
    assert stops(answer) == {"west": ["depot", "C", "depot"], "east": ["W", "A", "W"]}


@pytest.mark.parametrize("vans", ["id,start,end\nv,B,B\nw,W,W\n", "id,Depot\nv,b\nw,w\n", "id,start\nv,B\nw,W\n"])
@pytest.mark.parametrize(
    "day", ["id,warehouse\nA,W\nC,B\nW,\nB,\n", "id,type,warehouse\nB,depot,\nW,depot,\nX,depot,\nA,,W\nC,,B\n"]
)
def test_a_day_needs_no_depot_if_every_van_has_a_start(plan, day, vans):
    assert stops(plan(day, vans)) == {"v": ["B", "C", "B"], "w": ["W", "A", "W"]}


def test_a_van_without_a_start_needs_a_depot(plan):
    assert "Or give every van a start" in plan("id\nA\nW\n", "id,start\nv,\nw,W\n", status=2)


def test_a_van_starts_at_a_position(plan):
    day = "id,lat,lon\ndepot,48.85,2.35\nA,48.86,2.36\n"
    first, _, last = plan(day, 'id,start\nv,"48.87,2.37"\n', table=())["tours"][0]["stops"]
    assert (first["lat"], first["lon"], last["id"]) == (48.87, 2.37, "depot")


def test_goods_are_collected_before_they_are_delivered(plan):
    day, vans = "id,load,pickup_from\ndepot,,\nA,40,C\nC,,\n", "id,capacity\nvan,40\n"
    assert stops(plan(day, vans)) == {"van": ["depot", "C", "A", "depot"]}
    assert "(collect 40 for A)" in plan(day, vans, text=True)


def test_a_pair_is_left_out_whole(plan):
    answer = plan("id,pickup_from\ndepot,\nA,Y\nY,\nB,\n", "id\nvan\n", "--leave-out")
    assert (answer["left_out"], served(answer)) == (["A", "Y"], ["B"])


def test_first_and_last_stops(plan):
    answer = plan("id,position\ndepot,\nA,last\nB,first\nC,\n", "id\nvan\n")
    assert stops(answer)["van"][1:-1] == ["B", "C", "A"]


def test_a_large_order_is_offered_and_planned_in_parts(plan):
    day, vans = "id,load\ndepot,\nA,1500\n", "id,capacity,reload_minutes\nvan,700,10\n"
    assert "Add --parts" in plan(day, vans, text=True)
    (tour,) = plan(day, vans, "--parts")["tours"]
    assert sorted((trip["customers"], trip["loads"]) for trip in tour["trips"]) == [
        ([f"A/{part}"], [["", 500]]) for part in (1, 2, 3)
    ]


@pytest.mark.parametrize(
    "times", [",,,", "08:00,12:00,11:00,14:00", "11:30,,11:00,15:00", "05:00,,09:00,14:30", "15:00,,11:00,14:00"]
)
def test_a_long_tour_has_its_break_whenever_it_leaves(plan, times):
    vans = f"id,break_minutes,shift_start,latest_start,break_start,break_end\nvan,30,{times}\n"
    (tour,) = plan("id,service_minutes\ndepot,\nA,120\nB,120\nC,120\n", vans)["tours"]
    assert (sum("driver_break" in stop for stop in tour["stops"]), tour["minutes"]) == (1, 450)


def test_a_short_tour_says_why_it_has_no_break(plan):
    assert "van takes no break" in plan("id\ndepot\nA\n", "id,break_minutes\nvan,30\n", text=True)


def test_leaving_later_is_offered_and_works(plan):
    day = "id,window_start,window_end\ndepot,,\nA,16:00,17:00\nB,17:00,18:00\n"
    offer = plan(day, "id,shift_end,max_minutes\nvan,22:00,240\n")["unserved"][0]["offer"]
    assert offer == {"vehicle": "van", "latest_start": 22 * 60}
    assert served(plan(day, "id,shift_end,max_minutes,latest_start\nvan,22:00,240,22:00\n")) == ["AB"]


@pytest.mark.parametrize(("name", "key"), [("reload", "reload"), ("pair", "collects")])
def test_the_example_days_are_served_on_time(tdtsp, name, key):
    files = [EXAMPLES / f"{name}-customers.csv", "--vehicles", EXAMPLES / f"{name}-vehicles.csv"]
    printed = tdtsp("solve", *files, "--iterations", 2000, "--json")
    answer = json.loads(printed.out)
    assert (answer["unserved"], answer["late_minutes"], "Warning" in printed.err) == ([], 0, False)
    assert any(key in stop for tour in answer["tours"] for stop in tour["stops"])
