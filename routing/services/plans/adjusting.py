"""Moving stops by hand: what a move costs or breaks, and keeping the result."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from uuid import UUID

from routing.engine.errors import InputError
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.evaluation import evaluate
from routing.engine.route.insertion import Insertions
from routing.formats.results.tour_json import TourJson, tour_json
from routing.models import Run
from routing.services.plans.orders import indices_of, orders_of
from routing.services.plans.scenarios import problem_of
from routing.services.plans.trips import with_reloads
from routing.traffic.source import Travel

# Timing a whole tour for every position of a long one would keep the planner waiting.
_POSITIONS_TIMED = 30


@dataclass(frozen=True)
class Retimed:
    """One van after a move."""

    tour: TourJson | None
    """None if it stays in. A changed one has no street paths."""
    broken: list[str]


def retime(run: Run, order: Sequence[str]) -> TourJson:
    """The run's day driven in another order of customer ids, without street paths. Stores nothing."""
    return retime_tour(run, order)[0]


def retime_tour(run: Run, order: Sequence[str]) -> tuple[TourJson, list[str]]:
    """As `retime`, with a sentence for each rule that the order breaks."""
    problem, travel = _problem_of(run.scenario.traffic_id, run.pk)
    found = evaluate(problem, indices_of(problem.places, order, problem.vehicles), None)
    return tour_json(problem, found.tour, travel.estimated), [rule.text for rule in found.broken]


def counts_kilometres(run: Run) -> bool:
    """Whether money or a limit on distance makes them part of what a move is judged by."""
    return any(van.needs_kilometres or van.cost_per_hour or van.fixed_cost for van in run.scenario.fleet().vehicles)


def retime_plan(run: Run, orders: Mapping[str, Sequence[str]]) -> dict[str, Retimed]:
    """Every van of the day, by id, with these customers. Only those that differ from the run are timed anew."""
    if not run.solved:
        raise InputError("This run has no tour yet.")
    planned, stored = run.orders(with_reloads=True), {tour.get("vehicle", "van"): tour for tour in run.tours}
    if not run.is_fleet:
        return {"van": Retimed(*retime_tour(run, [key for order in orders.values() for key in order]))}
    problem, travel = _problem_of(run.scenario.traffic_id, run.pk)
    orders, measured = completed(run, orders), counts_kilometres(run)
    indices, retimed = orders_of(problem.places, problem.vehicles, orders), {}
    for van in problem.vehicles:
        if not orders.get(van.id):
            retimed[van.id] = Retimed(None, [])
        elif orders[van.id] == planned.get(van.id):
            retimed[van.id] = Retimed(stored[van.id], [])
        else:
            found = evaluate(problem, indices[van.id], van)
            tour = tour_json(problem, found.tour, travel.estimated)
            if measured and found.kilometres is not None:
                tour["metres"], tour["kilometres"] = 1000 * found.kilometres, found.kilometres
            retimed[van.id] = Retimed(tour, [rule.text for rule in found.broken])
    return retimed


def completed(run: Run, orders: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    """The orders of a fleet's run with the id of the depot wherever a van is to reload, unless they name it already."""
    if all(van.get("reload_minutes") is None for van in run.scenario.vehicles):
        return {van: list(order) for van, order in orders.items()}
    problem, _ = _problem_of(run.scenario.traffic_id, run.pk)
    given, planned = (
        orders_of(problem.places, problem.vehicles, each) for each in (orders, run.orders(with_reloads=True))
    )
    found = {
        van.id: with_reloads(problem, van, given[van.id], planned.get(van.id, ()))
        for van in problem.vehicles
        if van.id in given
    }
    return {van: [problem.places[stop].id for stop in order] for van, order in found.items()}


def check_rules(run: Run, orders: Mapping[str, Sequence[str]], locked: Collection[str] | None = None) -> None:
    """Of every van, or of only the `locked` ones where a search is to mend the rest."""
    retimed = retime_plan(run, orders)
    if broken := [rule for key, van in retimed.items() if locked is None or key in locked for rule in van.broken]:
        refusal = "This plan cannot be saved." if locked is None else "A van that breaks a rule cannot be locked."
        raise InputError("\n".join([refusal, *broken]))


def best_placed(run: Run, vehicle_id: str, order: Sequence[str], customer: str) -> list[str]:
    """The van's `order` with `customer` moved to where it breaks and costs least."""
    problem, _ = _problem_of(run.scenario.traffic_id, run.pk)
    van = next(van for van in problem.vehicles if van.id == vehicle_id)
    others, stop = [problem.index[key] for key in order if key != customer], problem.index[customer]
    planned = [problem.index[key] for key in run.orders(with_reloads=True).get(vehicle_id, ())]
    best = best_gap(problem, van, others, stop, as_driven=lambda trial: with_reloads(problem, van, trial, planned))
    return [problem.places[index].id for index in (*others[:best], stop, *others[best:])]


def best_gap(
    problem: Problem,
    van: Vehicle,
    order: Sequence[int],
    stop: int,
    gaps: range | None = None,
    timed: int = _POSITIONS_TIMED,
    follower: int | None = None,
    as_driven: Callable[[list[int]], list[int]] = list,
) -> int:
    """The position, of all or of these `gaps`, where `stop` breaks and costs least, with a `follower` after it.

    `as_driven` adds the reloads to an order that leaves them out.
    """
    gaps = range(len(order) + 1) if gaps is None else gaps
    estimates = Insertions(problem, [evaluate(problem, order, van)], 1).estimates(stop, van)

    def outcome(gap: int) -> tuple[int, tuple[float, float]]:
        trial = [*order[:gap], stop, *order[gap:]]
        if follower is not None:
            trial.insert(best_gap(problem, van, trial, follower, range(gap + 1, len(trial) + 1), timed // 2), follower)
        found = evaluate(problem, as_driven(trial), van)
        return len(found.broken), found.tour.rank

    likeliest = sorted(gaps, key=estimates.__getitem__)[:timed]
    # The estimates know nothing of a follower, whose window may need the earliest gap.
    return min(likeliest if follower is None else {gaps[0], *likeliest}, key=outcome)


@lru_cache(maxsize=2)
def _problem_of(version: UUID, run_id: int) -> tuple[Problem, Travel]:
    """Kept, because adjusting asks again at every move."""
    run = Run.objects.select_related("scenario__traffic").get(pk=run_id, scenario__traffic=version)
    return problem_of(run.scenario, run.places())
