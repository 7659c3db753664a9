"""When to leave."""

from django.db import transaction

from routing.engine.departure import best_departure, sweep
from routing.engine.errors import InputError
from routing.engine.progress import Progress, part_of
from routing.engine.search import default_seconds
from routing.engine.settings import Settings
from routing.engine.solve import warm_up
from routing.jobs import Done, submit
from routing.models import CustomerList, Job, Profile, Run, Sweep
from routing.services.runs import SPARE_SECONDS, current_scenario, submit_run
from routing.services.scenarios import scenario_for
from routing.services.sources import problem_for

MAX_STARTS = 97


def starts_between(first: float, last: float, step: float) -> list[float]:
    if last < first:
        raise InputError("The last start is before the first.")
    if not step >= 1:
        raise InputError("The step between starts must be 1 minute or more.")
    count = int((last - first) // step) + 1
    if count > MAX_STARTS:
        raise InputError(f"That makes {count} starts; the most is {MAX_STARTS}. Take a longer step.")
    return [first + k * step for k in range(count)]


def start_sweep(
    customer_list: CustomerList, first: float, last: float, step: float = 30, profile: Profile | None = None
) -> Sweep:
    starts = starts_between(first, last, step)
    scenario = current_scenario(customer_list, profile)
    seconds_each = default_seconds(scenario.customer_count) / 2
    with transaction.atomic():
        row = Sweep.objects.create(scenario=scenario, starts=starts, seconds_each=seconds_each)
        limit = 2 * len(starts) * seconds_each + SPARE_SECONDS
        row.job = submit("sweep", f"When to leave for {customer_list.name}", {"sweep": row.pk}, seconds=limit)
        row.save(update_fields=["job"])
    return row


@transaction.atomic
def start_at(row: Sweep, start: float) -> Run:
    """Plan the chart's customers for one of its starts, searching on from the order found for it."""
    found = next((result for result in row.results if result["start"] == start), None)
    if found is None:
        raise InputError("The chart has no such start.")
    customer_list, charted = row.scenario.customer_list, row.scenario.places()
    ids = {place.id for place in charted}
    left_out = [key for key in customer_list.left_out if key not in ids]
    scenario = scenario_for(customer_list, row.scenario.traffic, charted, start)
    return submit_run(scenario, charted, left_out, Settings(), None, found["order"])


def perform_sweep(job: Job, progress: Progress) -> Done:
    row = Sweep.objects.select_related("scenario__traffic").get(pk=job.payload["sweep"])
    scenario = row.scenario
    problem, _ = problem_for(scenario.traffic, scenario.places(), scenario.start, part_of(progress, 0, 0.1))
    warm_up("search")
    tours = sweep(problem, row.starts, seconds_each=row.seconds_each, progress=part_of(progress, 0.1, 1))
    results = [
        {
            "start": start,
            "minutes": tour.minutes,
            "late_minutes": tour.rank[0],
            "order": [problem.places[stop].id for stop in tour.order],
        }
        for start, tour in zip(row.starts, tours, strict=True)
    ]
    best_start = float(best_departure(tours).departure[0])
    return Done(lambda: Sweep.objects.filter(pk=row.pk).update(results=results, best_start=best_start))
