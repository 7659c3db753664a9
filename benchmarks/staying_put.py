"""What it costs to keep customers on their van, on real addresses in Aachen with modelled traffic."""

import argparse
import csv
from dataclasses import replace
from statistics import mean

import numpy as np

from benchmarks.reference import add_data_flag
from routing.engine.staying_put import keeping
from tdtsp import Place, Plan, Problem, RoadSource, RoadSpeeds, Settings, Vehicle, build_network, solve

_START, _ORDERS, _SMALL_DAY = 480, 88, 80


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.staying_put", description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--days", type=int, default=10)
    parser.add_argument("--iterations", type=int, default=100_000)
    parser.add_argument("--keep-minutes", type=float, nargs="+", help="default: that of a Problem")
    args = parser.parse_args()
    with (args.data / "addresses" / "aachen.csv").open(encoding="utf-8") as file:
        sites = [Place(row["id"], lat=float(row["lat"]), lon=float(row["lon"])) for row in csv.DictReader(file)]
    places = [Place("depot", lat=50.77, lon=6.09), *(replace(site, service_minutes=5) for site in sites)]
    source = RoadSource(build_network(args.data / "roads" / "aachen.osm.pbf"), RoadSpeeds())
    city, settings = Problem(places, source.travel(places).times, _START), Settings(iterations=args.iterations)
    print("| Keep minutes | Others moved by one new and one cancelled order: mean, most", end=" ")
    print("| Returning customers kept: afresh, with usual vans | More minutes | Unserved |\n|--:|--:|--:|--:|--:|")
    for minutes in args.keep_minutes or [city.keep_minutes]:
        city = city.changed(keep_minutes=minutes)
        moved = [_small_change(city, seed, settings) for seed in range(args.days)]
        afresh, kept, more, unserved = zip(*_days_in_a_row(city, args.days, settings), strict=True)
        print(f"| {minutes:g} | {mean(moved):.1f}, {max(moved)} | {mean(afresh):.0%}, {mean(kept):.1%}", end=" ")
        print(f"| {mean(more):.1%} | {sum(unserved)} |", flush=True)


def _drawn_day(city: Problem, seed: int, orders: int, vans: int) -> Problem:
    """Orders of 1 to 5 crates, which fill nine tenths of the vans."""
    random = np.random.default_rng(seed)
    day = city.among(1 + random.choice(city.customers, orders, replace=False))
    places = [day.places[0], *(replace(place, loads={"": int(random.integers(1, 6))}) for place in day.places[1:])]
    room = round(sum(place.loads.get("", 0) for place in places) / vans / 0.9)
    return day.changed(places=places, vehicles=Vehicle("van", {"": room}, shift_end=_START + 8 * 60).times(vans))


def _vans_of(day: Problem, plan: Plan) -> dict[str, str]:
    return {day.places[stop].id: van for van, order in plan.orders.items() for stop in order}


def _small_change(city: Problem, seed: int, settings: Settings) -> int:
    both = _drawn_day(city, seed, _SMALL_DAY + 1, 4)
    before, after = both.among(range(1, _SMALL_DAY + 1)), both.among(range(2, _SMALL_DAY + 2))
    orders = solve(before, settings).plan.orders
    after, initial = keeping(after, {van: [before.places[k].id for k in order] for van, order in orders.items()})
    return len(solve(after, settings, initial=initial).plan.strangers)


def _days_in_a_row(city: Problem, days: int, settings: Settings) -> list[tuple[float, float, float, int]]:
    """A customer's usual van is the one that came last time. The first day only sets them."""
    usual, yesterday_afresh, rows = dict[str, str](), dict[str, str](), []
    for seed in range(days + 1):
        day = _drawn_day(city, 1000 + seed, _ORDERS, 5)
        regular = day.changed(places=[replace(place, usual_vehicle=usual.get(place.id, "")) for place in day.places])
        afresh, plan = solve(day, settings).plan, solve(regular, settings).plan
        if seed:
            shares = _share_kept(yesterday_afresh, _vans_of(day, afresh)), _share_kept(usual, _vans_of(day, plan))
            rows.append((*shares, plan.minutes / afresh.minutes - 1, len(plan.unserved)))
        usual, yesterday_afresh = usual | _vans_of(day, plan), yesterday_afresh | _vans_of(day, afresh)
    return rows


def _share_kept(before: dict[str, str], now: dict[str, str]) -> float:
    return mean(before[name] == van for name, van in now.items() if name in before)


if __name__ == "__main__":
    main()
