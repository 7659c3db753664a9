from dataclasses import dataclass

from django.utils.text import slugify

from routing.engine.errors import InputError
from routing.engine.methods import METHODS, check_size
from routing.formats.exports import EXPORTS, export_tours
from routing.models import Run
from routing.services.plans.chosen import is_chosen
from routing.services.profiles.sources import problem_for
from routing.services.tracking.exports import places_with_links, tours_with_links
from routing.services.tracking.links import order_urls

KINDS = (*EXPORTS, "lp")
# The program is built while the browser waits, and takes kilobytes of memory for each trip.
MOST_LP_TRIPS = 60_000


@dataclass(frozen=True)
class Download:
    data: bytes
    filename: str
    media_type: str


def run_download(run: Run, kind: str, vehicle: str = "", origin: str | None = None) -> Download:
    """Of the van with the id `vehicle`, or else of all.

    With the `origin` that customers' links begin with, the chosen plan's spreadsheets have them.
    """
    if not run.solved:
        raise InputError("This run has no tour yet.")
    tours = [tour for tour in run.tours if vehicle in ("", tour.get("vehicle", "van"))]
    if vehicle and not tours:
        raise InputError(f"No van {vehicle} goes out in this run.")
    name = f"{run.customer_list.name}, {vehicle}" if vehicle else run.customer_list.name
    filename = f"{slugify(name)[:80] or 'tour'}-run-{run.pk}.{kind}"
    if kind == "lp":
        return Download(_literal_lp(run), filename, "text/plain; charset=utf-8")
    places = run.places()
    if origin and kind in ("csv", "xlsx") and is_chosen(run):
        urls = order_urls(run.customer_list, origin)
        tours, places = tours_with_links(tours, urls), places_with_links(places, urls)
    data = export_tours(kind, tours, name, run.scenario.traffic.label, () if vehicle else run.unserved, places)
    return Download(data, filename, EXPORTS[kind])


def _literal_lp(run: Run) -> bytes:
    from routing.engine.paper import lp_text
    from routing.engine.paper.sets import time_sets

    if "pl-htsp" not in run.method:
        raise InputError(f"{run.method_label} solves no linear program.")
    if run.is_fleet:
        raise InputError("The linear program is of a day that names no van. Open the tour as a day of its own.")
    if METHODS[run.method].needs_model and run.model is None:
        raise InputError(f"The linear program needs the model {run.model_name}, which was deleted.")
    check_size(run.method, run.scenario.customer_count, "literal")
    problem, _ = problem_for(run.scenario.traffic, run.places(), run.scenario.start)
    model = run.model.eta_model() if run.model else None
    if (trips := sum(map(len, time_sets(problem, model))) * problem.customers) > MOST_LP_TRIPS:
        raise InputError(
            f"This linear program has {trips:,} trips, and a download can have {MOST_LP_TRIPS:,}. "
            "Write it with tdtsp solve --write-lp."
        )
    return lp_text(problem, model).encode()
