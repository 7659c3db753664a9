"""Open work becomes a run: searched by a worker, or timed at once as it stands."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from time import perf_counter

import numpy as np

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import terminal_ids
from routing.engine.notice import Notice
from routing.engine.route.evaluation import Evaluation
from routing.engine.route.plan import Plan
from routing.engine.route.timing import Tour, time_tour
from routing.engine.route.unserved import Unserved
from routing.engine.settings import Settings
from routing.formats.results.arrival_ranges import add_ranges
from routing.formats.results.tour_json import TourJson, Way, tour_json
from routing.models import Origin, Replan, Run
from routing.models.places import places_to_json
from routing.services.day.cargo import tied, with_room_left
from routing.services.day.moves import after_handovers
from routing.services.day.open_work import OpenWork
from routing.services.day.refusals import latest_sending
from routing.services.day.takeover import door_of
from routing.services.driving.onward import in_overtime, leg_minutes, onward
from routing.services.plans.orders import still_usable
from routing.services.plans.runs import create_run, submit_solving
from routing.services.plans.scenarios import scenario_for
from routing.services.plans.solving import figures_of, warnings_of
from routing.services.profiles.sources import source_for
from routing.traffic.learned.source import held_out_ratios
from routing.traffic.source import Source

Position = tuple[str, float | None, float | None]


def start_search(work: OpenWork, settings: Settings, name: str, keep: bool = False) -> Run:
    """From the tours as they stand. To `keep` them, a stop changes its van only for a clear gain."""
    run = _run_of(_past_handovers(work), settings, name)
    run.keep = keep
    run.save(update_fields=["keep"])
    return submit_solving(run)


def store_as_it_stands(work: OpenWork, name: str) -> Run:
    """Only the legs that are new are looked up on the map, so this needs no worker."""
    began, work = perf_counter(), _past_handovers(work)
    run, source = _run_of(work, Settings("manual"), name), source_for(work.whole.traffic)
    same_traffic = work.situation.day.run.scenario.traffic_id == work.whole.traffic.pk
    known = _known_ways(work.situation.day.run.tours if same_traffic else ())
    tours: list[Evaluation] = []
    for van in (van for van, order in work.orders.items() if order or not run.is_fleet):
        problem, travel = work.problem(van)
        order = [problem.index[key] for key in work.engine_order(van)]
        tour = time_tour(problem, order, work.vans[van] if run.is_fleet else None)
        tours.append(Evaluation(problem, tour))
        stops = [problem.places[stop] for stop in tour.stops]
        run.tours.append(tour_json(problem, tour, travel.estimated, _ways(source, stops, tour, known)))
        add_ranges(run.tours[-1], held_out_ratios(source))
    unserved = tuple(
        Unserved(key, work.reasons.get(key) or work.situation.why_on_no_van(key), place.priority)
        for key, place in work.customers.items()
        if key not in work.van_of
    )
    figures = figures_of(_one_plan(work, tours, unserved))
    # An edit of the list, or running late, can break a rule without any move.
    figures |= warnings_of([Notice(rule.text, rule.kind.value) for each in tours for rule in each.broken])
    Run.objects.filter(pk=run.pk).update(tours=run.tours, seconds=perf_counter() - began, **figures)
    return Run.objects.select_related("scenario__traffic").get(pk=run.pk)


def _one_plan(work: OpenWork, tours: Sequence[Evaluation], unserved: tuple[Unserved, ...]) -> Plan:
    """For ranking, which needs the whole day's places and vans. Of travel times it asks only which legs have none."""
    places = [*work.terminals, *work.customers.values()]
    _, doors = np.unique([door_of(place) for place in places], return_inverse=True)
    apart = (doors[:, None] != doors).astype(float)
    fleet = replace(work.whole.fleet, vehicles=tuple(work.vans.values()))
    day = fleet.on(Problem(places, TravelTimes.constant(apart).with_kilometres(apart), work.whole.start))
    renumbered = [
        replace(each.tour, stops=np.array([day.index[each.problem.places[k].id] for k in each.tour.stops]))
        for each in tours
    ]
    return Plan(tuple(renumbered), unserved, fleet.balance, day)


def _run_of(work: OpenWork, settings: Settings, name: str) -> Run:
    """A proposal that is not solved yet."""
    customer_list, whole, road = work.situation.day.customer_list, work.whole, work.road
    scenario = whole_day = scenario_for(customer_list, whole.traffic, whole.places, whole.start, whole.fleet)
    places, record = whole.places, None
    if road:
        places = [*work.terminals, *work.customers.values()]
        fleet = replace(whole.fleet, vehicles=tuple(work.vans.values()))
        scenario = scenario_for(customer_list, whole.traffic, places, whole.start, fleet)
        record = Replan.objects.create(
            whole=whole_day,
            rows=places_to_json(whole.places),
            date=customer_list.date,
            minutes=road.now,
            behind=road.behind,
            aboard=places_to_json(road.aboard.values()),
            retried=road.retried,
            notes=road.notes,
            with_goods=sorted(road.with_goods),
            handovers=[each.to_json() for each in work.handovers],
        )
    # The one van of a day without limits cannot start from a tour that lacks a customer.
    initial = still_usable(places, scenario.fleet().vehicles, {van: work.engine_order(van) for van in work.vans})
    run = create_run(scenario, places, customer_list.left_out, settings, None, initial, name=name)
    Origin.objects.filter(run=run).update(replan=record, changes_sending=latest_sending(customer_list.pk))
    return run


def _past_handovers(work: OpenWork) -> OpenWork:
    """Each van's tour begins after its last handover, so that no search or adjustment can put a stop before that."""
    if work.road is None:
        return work
    behind = {van: list(stops) for van, stops in work.road.behind.items()}
    vans, orders, fixed, collected = dict(work.vans), dict(work.orders), set[str](), []
    for van, order in work.orders.items():
        if count := after_handovers(order):
            found = work.evaluated(van)
            tour, last = found.tour, order[count - 1]
            behind.setdefault(van, []).extend(zip(order[:count], tour.arrival[1:].tolist(), strict=False))
            free, rested = float(tour.departure[count]), bool(tour.taken_break and tour.taken_break.position <= count)
            next_leg = leg_minutes(found.problem, last, order[count] if count < len(order) else None, free)
            vans[van] = in_overtime(onward(work.vans[van], last, free, next_leg, float(tour.departure[0]), rested))
            orders[van] = order[count:]
            fixed.update(order[:count])
            collected += [Place(key, loads=work.places[key].pickups, vehicle=van) for key in order[:count]]
    for each in work.handovers:
        # A van that takes no more stops still has to hand its goods over.
        if each.give and each.give.id not in dict(behind.get(each.giver, ())):
            behind.setdefault(each.giver, []).append((each.give.id, None))
    ends = terminal_ids(list(vans.values())) | {place.depot for place in work.customers.values()}
    terminals = [
        place
        for k, place in enumerate(work.places.values())
        if k == 0 or place.is_end or (place.id in ends and place.id not in work.customers)
    ]
    customers = [
        tied(place, work.van_of[key]) if place.pickup_from in fixed else place
        for key, place in work.customers.items()
        if key not in fixed
    ]
    _, roomy = with_room_left([*terminals, *customers], list(vans.values()), collected)
    return replace(
        work,
        terminals=terminals,
        customers={place.id: place for place in customers},
        vans={van.id: van for van in roomy},
        orders=orders,
        road=replace(work.road, behind=behind),
    )


def _known_ways(tours: Sequence[TourJson]) -> dict[tuple[Position, Position], Way]:
    return {
        ((a["id"], a["lat"], a["lon"]), (b["id"], b["lat"], b["lon"])): (leg["points"], leg["metres"])
        for tour in tours
        for a, b in pairwise(tour["stops"])
        if (leg := b["leg"])
    }


def _ways(source: Source, stops: Sequence[Place], tour: Tour, known: dict[tuple[Position, Position], Way]) -> list[Way]:
    ways = []
    for (a, b), departure in zip(pairwise(stops), tour.departure.tolist(), strict=False):
        if (way := known.get(((a.id, a.lat, a.lon), (b.id, b.lat, b.lon)))) is None:
            (path,) = source.paths([a, b], [departure, departure])
            way = path.points, path.metres
        ways.append(way)
    return ways
