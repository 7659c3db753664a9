"""Taking up what a run's warnings, or the search for its bound, came upon."""

from routing.engine.errors import InputError
from routing.engine.settings import Settings
from routing.models import Run
from routing.services.plans.runs import start_again, start_from


def take_offer(run: Run, index: int) -> Run:
    """A new run as the warning at `index` offers it: for another start, or in another order."""
    notices = run.notices()
    offer = notices[index].offer if index < len(notices) else {}
    if "start" in offer:
        order = run.orders(with_reloads=True) if run.is_fleet else run.order()
        return start_again(run.scenario, Settings(buffer=run.buffer), offer["start"], offer.get("order", order))
    if "order" in offer:
        return start_from(run, Settings("manual"), offer["order"])
    raise InputError("This run makes no such offer.")


def take_better_tour(run: Run) -> Run:
    if not run.scenario.better_tour:
        raise InputError("The bound has come upon no better tour for this day.")
    return start_from(run, Settings("manual"), run.scenario.better_tour["order"], name="Found with the bound")
