"""What keeping the usual vans costs a run, against the same search without them."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace

from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.progress import Progress, part_of
from routing.engine.solve import solve
from routing.jobs import Done, submit
from routing.models import Job, Run, RunRegulars
from routing.services.plans.chosen import replan_of
from routing.services.plans.runs import create_run, submit_solving, with_todays_details
from routing.services.plans.scenarios import problem_of


@dataclass(frozen=True)
class Figures:
    kept: int
    """The returning customers who are on their usual van."""
    minutes: float
    late_minutes: float
    cost: float
    unserved: int
    vans_out: int


@dataclass(frozen=True)
class Keeping:
    returning: int
    plan: Figures
    afresh: Figures | None
    """Only a search of a whole day from nothing is compared, some seconds after it is solved."""
    job: Job | None

    @property
    def more_minutes(self) -> float | None:
        return self.plan.minutes - self.afresh.minutes if self.afresh else None

    @property
    def more_percent(self) -> float | None:
        return 100 * (self.plan.minutes / self.afresh.minutes - 1) if self.afresh and self.afresh.minutes else None


def keeping_of(run: Run) -> Keeping | None:
    """None for a run that is not solved, or was given no usual vans."""
    given = RunRegulars.objects.select_related("afresh_job").filter(run=run).first() if run.is_fleet else None
    if given is None or run.minutes is None:
        return None
    kept = _kept(given.vans, run.orders())
    plan = Figures(kept, run.minutes, run.late_minutes or 0.0, run.cost, len(run.unserved), run.vans_out)
    return Keeping(len(given.vans), plan, Figures(**given.afresh) if given.afresh else None, given.afresh_job)


def start_comparing(run: Run) -> None:
    """Call it in the transaction that stores the run's plan."""
    given = RunRegulars.objects.filter(run=run)
    if run.method == "search" and run.initial is None and given.exists():
        title = f"{run.customer_list.name} without usual vans"
        given.update(afresh_job=submit("afresh", title, {"run": run.pk}, background=True))


def compare_afresh(job: Job, progress: Progress) -> Done:
    run = Run.objects.select_related("scenario__traffic", "regulars").get(pk=job.payload["run"])
    problem, _ = problem_of(run.scenario, run.places(), part_of(progress, 0, 0.15))
    settings = run.settings()
    if iterations := run.details.get("iterations"):
        # Background work gets less of the processor, so equal seconds would flatter the usual vans.
        settings = replace(settings, time_limit=None, iterations=iterations)
    plan = solve(problem, settings, progress=part_of(progress, 0.15, 1)).plan
    orders = {van: [problem.places[stop].id for stop in order] for van, order in plan.orders.items()}
    kept = _kept(run.regulars.vans, orders)
    found = Figures(kept, plan.minutes, plan.rank.late_minutes, plan.cost, len(plan.unserved), len(plan.tours))
    return Done(lambda: RunRegulars.objects.filter(run=run).update(afresh=asdict(found)))


@transaction.atomic
def plan_afresh(run: Run) -> Run:
    """A search of the run's day without the city's usual vans."""
    if replan_of(run):
        raise InputError("This is a plan for the rest of a day, whose goods are on their vans already.")
    places = with_todays_details(run.customer_list, run.places())
    settings = replace(run.settings(), method="search")
    afresh = create_run(run.scenario, places, run.left_out, settings, None, None, name="Without usual vans", source=run)
    RunRegulars.objects.filter(run=afresh).delete()
    return submit_solving(afresh)


def _kept(usual: Mapping[str, str], orders: Mapping[str, Sequence[str]]) -> int:
    return sum(usual.get(key) == van for van, order in orders.items() for key in order)
