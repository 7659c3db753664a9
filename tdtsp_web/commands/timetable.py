"""A plan as `solve` prints it."""

from routing.engine.methods import METHODS
from routing.engine.model.clock import clock
from routing.engine.result import Result
from routing.engine.route.margin import MOST_PERCENT, TIGHT_PERCENT
from routing.engine.route.rules import amount
from routing.engine.route.verdict import against_bound
from routing.formats.results.arrival_ranges import COVERAGE_PERCENT, range_text
from routing.formats.results.tour_json import StopJson, TourJson, with_proofs
from routing.formats.results.tour_words import collection_text, distance_and_cost
from routing.formats.results.wording import counted, totals_text
from routing.traffic.source import Source
from tdtsp_web.commands.day import print_table


def print_plan(result: Result, tours: list[TourJson], source: Source, left_out: int = 0, vans: int = 1) -> None:
    if result.fleet_plan is None:
        _print_stops(tours[0], source)
        back, late = clock(result.tour.departure[-1]), _late(result.tour.late_minutes)
        print(f"\nBack at {back} after {result.tour.minutes:.2f} min, {late}.")
        _print_margin(tours[0])
        if result.optimal or (result.lower_bound is not None and result.tour.minutes):
            verdict = _verdict(tours[0], result.lower_bound or 0.0, result.optimal)
            print(f"{verdict[0].upper()}{verdict[1:]}.")
    else:
        for tour in with_proofs(tours, result):
            _print_van(tour, source)
        _print_totals(result, tours, left_out)
        if result.proofs and vans > 1:
            print("The bounds are for each van's own order. Sharing the customers out in another way may be quicker.")
    print(f"{METHODS[result.method].label}, {result.seconds:.2f} s. Travel times: {source.label}.")


def _print_van(tour: TourJson, source: Source) -> None:
    stops = tour["stops"]
    hours = " to ".join(clock(stop["departure_minutes"]) for stop in (stops[0], stops[-1]))
    facts = [hours, f"{tour['minutes']:.2f} min", *distance_and_cost([tour]), _late(tour["late_minutes"])]
    for load in tour["load"]:
        limit = "" if load["capacity"] is None else f" of {amount(load['capacity'], '')}"
        facts.append(f"carries {amount(load['most'], load['kind'])}{limit}")
    print_table([[f"{tour['vehicle']}: {', '.join(facts)}."]])
    _print_stops(tour, source)
    trips = tour.get("trips", [])
    for number, trip in enumerate(trips if len(trips) > 1 else (), 1):
        leaves, loads = clock(stops[trip["position"]]["departure_minutes"]), " and ".join(totals_text(trip["loads"]))
        customers = counted(len(trip["customers"]), "customer")
        print_table([[f"Trip {number} leaves at {leaves} for {customers}{loads and f', with {loads}'}."]])
    if "why_no_break" in tour:
        print_table([[tour["why_no_break"]]])
    for stop in stops:
        if taken := stop.get("driver_break"):
            print_table([[f"Break of {taken['minutes']:g} min from {clock(taken['begin_minutes'])}, at {stop['id']}."]])
    _print_margin(tour)
    if "order_lower_bound" in tour:
        verdict = _verdict(tour, tour["order_lower_bound"], tour["order_optimal"])
        print(f"The order of these customers, from this departure: {verdict}.")
    print()


def _print_totals(result: Result, tours: list[TourJson], left_out: int) -> None:
    plan = result.plan
    if plan.unserved:
        print_table([["Unserved", "Why"], *([each.id, each.reason] for each in plan.unserved)], left=2)
        if any("parts" in each.offer for each in plan.unserved):
            print("Add --parts to deliver large orders in parts.")
        print()
    vans = counted(len(plan.tours), "van")
    missing = {"unserved": len(plan.unserved), "left out": left_out}
    served = ", ".join(f"{count} {words}" for words, count in missing.items() if count) or "everyone served"
    facts = [vans, f"{plan.minutes:.2f} min in all", *distance_and_cost(tours), _late(plan.late_minutes), served]
    print(f"{', '.join(facts)}.")


def _print_stops(tour: TourJson, source: Source) -> None:
    def minutes(value: float) -> str:
        return f"{value:.1f}" if value >= 0.05 else ""

    rows = [
        [
            stop["id"],
            _name(stop),
            ("~" if source.kind == "table" and stop["leg"] and stop["leg"]["estimated"] else "") + stop["arrival"],
            minutes(stop["wait_minutes"]),
            stop["departure"],
            minutes(stop["late_minutes"]),
        ]
        for stop in tour["stops"]
    ]
    table = [["Stop", "Name", "Arrival", "Wait", "Departure", "Late"], *rows]
    if any(ranges := [range_text(stop.get("arrival_range")) for stop in tour["stops"]]):
        column = [f"Arrives ({COVERAGE_PERCENT}% of days)", *ranges]
        table = [[*row, text] for row, text in zip(table, column, strict=True)]
    print_table(table, left=2)
    if any(row[2].startswith("~") for row in rows):
        print("~ marks an arrival after an estimated leg.")


def _name(stop: StopJson) -> str:
    """With what is loaded there."""
    collected = ", ".join(map(collection_text, stop.get("collects", ())))
    doing = "reload" if stop.get("reload") else collected and f"collect {collected}"
    return f"{stop['name']} ({doing})".lstrip() if doing else stop["name"]


def _print_margin(tour: TourJson) -> None:
    if "margin_percent" in tour and not tour["late_minutes"]:
        percent = tour["margin_percent"]
        slower = f"{'at least ' if percent == MOST_PERCENT else ''}{percent}%" if percent else "less than 1%"
        print(f"The driving can go {slower} slower before a window is missed.")
    if tight := [stop["id"] for stop in tour["stops"] if stop.get("tight")]:
        print_table([[f"Tight, and late if it goes {TIGHT_PERCENT}% slower: {', '.join(tight)}."]])


def _late(minutes: float) -> str:
    return f"{minutes:.2f} min late in all" if minutes else "nobody late"


def _verdict(tour: TourJson, lower_bound: float, proven: bool) -> str:
    gap = 100 * max(0.0, 1 - lower_bound / tour["minutes"]) if tour["minutes"] else 0.0
    words = against_bound(gap, proven, tour["late_minutes"] > 0).removeprefix("and ")
    return words if proven else f"{words} (lower bound {lower_bound:.2f} min)"
