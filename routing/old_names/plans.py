from routing.models import Run
from routing.services.plans.chosen import changes_since


def is_outdated(run: Run) -> bool:
    return bool(changes_since(run))
