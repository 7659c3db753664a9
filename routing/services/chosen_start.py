from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.settings import Settings
from routing.models import Run, Sweep
from routing.services.runs import submit_run
from routing.services.scenarios import scenario_for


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
