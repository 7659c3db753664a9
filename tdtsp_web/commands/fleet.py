"""The flags that give a day several vans."""

from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from routing.addresses.match import Finder
from routing.engine.errors import InputError
from routing.engine.model.parts import parts_needed, split_order
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.problem import KEEP_MINUTES, Problem, check_vehicles, customer_indices
from routing.engine.model.vehicle import Vehicle, plain_vans
from routing.engine.route.rules import is_for, missing_skills
from routing.engine.staying_put import keeping
from routing.formats.findings import listed
from routing.formats.results.earlier_plan import read_earlier_plan
from routing.formats.vehicles.matching import match_fleet
from routing.formats.vehicles.terminals import without_depot
from tdtsp_web.commands.day import warn
from tdtsp_web.commands.reading import read_bytes, read_vehicles_file


def add_fleet_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("several vans", "Without these, one van with no limits serves everyone.")
    vans = group.add_mutually_exclusive_group()
    vans.add_argument("--vehicles", type=Path, metavar="FILE", help="the vans, with their capacities and shifts")
    vans.add_argument("--vans", type=int, metavar="N", help="so many vans without limits")
    group.add_argument("--balance", action="store_true", help="make the longest tour as short as can be")
    group.add_argument("--hard-windows", action="store_true", help="leave a customer unserved rather than late")
    group.add_argument("--parts", action="store_true", help="deliver an order that is too large for any van in parts")
    group.add_argument("--keep", type=Path, metavar="PLAN", help="go on from an earlier --json answer or export")
    group.add_argument(
        "--keep-minutes",
        type=float,
        default=KEEP_MINUTES,
        metavar="MINUTES",
        help=f"the work that a customer's change of van must save (default {KEEP_MINUTES:g})",
    )


def read_fleet(args: Namespace) -> list[Vehicle]:
    """Empty for a one-van day."""
    if args.vehicles:
        return read_vehicles_file(args.vehicles, args)
    if getattr(args, "parts", False):
        raise InputError("--parts works only with --vehicles.")
    if args.vans is not None:
        return plain_vans(args.vans)
    if args.balance or args.keep:
        raise InputError(f"--{'balance' if args.balance else 'keep'} works only with --vehicles or --vans.")
    return plain_vans(1) if args.hard_windows else []


def with_fleet(
    places: list[Place], vehicles: list[Vehicle], known: Sequence[Place], start: float, finder: Finder | None = None
) -> tuple[list[Place], list[Vehicle]]:
    """Both in the same terms, with the `known` sites where vans start or end."""
    if vehicles:
        places, vehicles, warnings = match_fleet(places, vehicles, known, finder)
        warn(warnings)
        if places[0].id != DEPOT:
            places, vehicles = without_depot(places, vehicles)
        check_vehicles(vehicles, places, start)
    return places, vehicles


def in_parts(places: Sequence[Place], vehicles: Sequence[Vehicle]) -> list[Place]:
    """Each order that is too large for any van, as the fewest parts that fit."""
    customers = set(customer_indices(places, vehicles))
    paired = {name for place in places if place.pickup_from for name in (place.id, place.pickup_from)}
    day = []
    for k, place in enumerate(places):
        allowed = [van for van in vehicles if is_for(place, van) and not missing_skills(place, van)]
        allowed = [van for van in allowed if van.loads_at == place.depot] or allowed
        parts = parts_needed(place, allowed) if k in customers and place.id not in paired else 1
        day += split_order(place, parts) if parts > 1 else [place]
    if twice := [name for name, count in Counter(place.id for place in day).items() if count > 1]:
        raise InputError(f"A part would be called {twice[0]}, which is the id of another row.")
    return day


def with_earlier_plan(args: Namespace, problem: Problem) -> tuple[Problem, dict[str, list[int]] | None]:
    """The day with its usual vans, and the orders to start from."""
    problem, names = problem.changed(keep_minutes=args.keep_minutes), {van.id for van in problem.vehicles}
    if not args.keep:
        return problem, None
    earlier = read_earlier_plan(read_bytes(args.keep), str(args.keep))
    problem, orders = keeping(problem, earlier)
    if not orders:
        raise InputError(f"{args.keep} has none of this day's customers on any of this day's vans.")
    if gone := [van for van in earlier if van not in names]:
        warn([f"{args.keep}: The customers of {listed(gone)} are planned afresh, as today has no such van."])
    return problem, orders


def check_ends_kept(vehicles: Sequence[Vehicle], left_out: Sequence[str]) -> None:
    for van in vehicles:
        for verb, place in (("starts", van.start), ("ends", van.end)):
            if place in left_out:
                raise InputError(f"{place} cannot be left out, as {van.id} {verb} there.")
