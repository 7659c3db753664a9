"""The work behind a run."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from routing.engine.errors import InputError
from routing.engine.notice import Notice
from routing.engine.numerics.cores import cores
from routing.engine.progress import Progress, part_of
from routing.engine.result import Result
from routing.engine.route.costs import rates_in_minutes
from routing.engine.route.plan import Plan
from routing.engine.solve import solve
from routing.engine.staying_put import keeping
from routing.formats.results.arrival_ranges import add_ranges
from routing.formats.results.tour_json import tour_json, unserved_json, with_proofs
from routing.jobs import Done
from routing.models import Job, Run
from routing.services.day.gate import settle
from routing.services.plans.orders import initial_of, locks_of
from routing.services.plans.scenarios import problem_of, start_yardsticks
from routing.services.profiles.sources import source_for
from routing.services.regulars.cost import start_comparing
from routing.services.regulars.planning import given_to, with_usual_vans
from routing.traffic.learned.source import held_out_ratios


def perform_run(job: Job, progress: Progress) -> Done:
    run = Run.objects.select_related("scenario__traffic", "model").get(pk=job.payload["run"])
    if run.model_name and run.model is None:
        raise InputError(f"The model {run.model_name} was deleted before this run began.")
    problem, travel = problem_of(run.scenario, run.places(), part_of(progress, 0, 0.15))
    initial = None if run.initial is None else initial_of(problem.places, problem.vehicles, run.initial)
    locks = locks_of(problem.places, problem.vehicles, run.locks)
    model = run.model.eta_model() if run.model else None
    searched = with_usual_vans(problem, given_to(run)) if run.method == "search" else problem
    if run.keep and run.is_fleet:
        searched = keeping(searched, run.initial or {})[0]
    settings = replace(run.settings(), threads=share_of_cores(job))
    result = solve(searched, settings, model, initial, part_of(progress, 0.15, 0.95), locks=locks)
    if result.fleet_plan:
        # Staying put is no rule of the day, so the run ranks with its others by what it really takes.
        result = replace(result, fleet_plan=replace(result.fleet_plan, problem=problem))
    warnings = [*travel.warnings, *result.warnings]
    source, tours = source_for(run.scenario.traffic), []
    for tour in result.plan.tours:
        paths = source.paths([problem.places[stop] for stop in tour.stops], tour.departure.tolist())
        tours.append(tour_json(problem, tour, travel.estimated, [(path.points, path.metres) for path in paths]))
        add_ranges(tours[-1], held_out_ratios(source))
    columns = {"tours": with_proofs(tours, result), **_figures(result), **warnings_of(warnings)}

    def store() -> None:
        if Run.objects.filter(pk=run.pk).update(**columns):
            settle(run.pk)
            start_yardsticks(run.scenario)
            start_comparing(run)

    return Done(store)


def share_of_cores(job: Job) -> int:
    """A worker's runs share its cores, by how many it has as this search begins."""
    worker = job.worker.partition("/")[0]
    running = Job.objects.filter(state=Job.State.RUNNING, queue=job.queue, worker__startswith=f"{worker}/")
    return max(cores() // (running.exclude(pk=job.pk).count() + 1), 1)


def figures_of(plan: Plan) -> dict[str, Any]:
    """As the columns of a run."""
    rank, vans = plan.rank, [tour.vehicle for tour in plan.tours if tour.vehicle]
    return {
        "minutes": plan.minutes,
        "late_minutes": rank.late_minutes,
        "unserved": unserved_json(plan),
        "unserved_priorities": list(rank.unserved),
        "longest_minutes": rank.longest_minutes,
        "fixed_minutes": sum(rates_in_minutes(day, van).fixed for van in vans) if (day := plan.problem) else 0.0,
        "ranking": list(rank),
        "cost": plan.cost,
        "vans_out": len(plan.tours),
        "last_finish": max((float(tour.departure[-1]) for tour in plan.tours if tour.vehicle), default=None),
    }


def _figures(result: Result) -> dict[str, Any]:
    return figures_of(result.plan) | {
        "lower_bound": result.lower_bound,
        "optimal": result.optimal,
        "seconds": result.seconds,
        "improvements": result.improvements,
        "details": result.details,
    }


def warnings_of(warnings: Sequence[str]) -> dict[str, Any]:
    """As the columns of a run."""
    kinds = [{"kind": each.kind, "offer": each.offer} if isinstance(each, Notice) else {} for each in warnings]
    return {"warnings": [str(each) for each in warnings], "warning_kinds": kinds}
