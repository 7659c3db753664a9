from collections.abc import Iterable

from routing.models import CustomerList, Run
from routing.services.plans.chosen import changes_since
from routing.services.research.comparison import best_run


def is_outdated(run: Run) -> bool:
    return bool(changes_since(run))


def best_runs(lists: Iterable[CustomerList]) -> dict[int, Run]:
    return {each.pk: run for each in lists if (run := best_run(each))}
