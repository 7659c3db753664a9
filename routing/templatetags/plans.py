"""What pages say about a list and its plans: which is chosen, what has changed, how large they are."""

from typing import Any

from django import template
from django.utils.html import format_html

from routing.formats.lists.windows import first_shift
from routing.formats.results.tour_json import total_kilometres
from routing.models import CustomerList, Fleet, Run
from routing.models.choice import Choice
from routing.services.cities.vehicles import fleet_of
from routing.services.day.refusals import refusal_of
from routing.services.lists.customers import customer_counts
from routing.services.plans.chosen import PlanStatus, status_of
from routing.services.profiles.weekday_speeds import speeds_note
from routing.templatetags.ui import distance

register = template.Library()
register.simple_tag(speeds_note)
register.simple_tag(refusal_of)
register.filter("fleet", fleet_of)


@register.simple_tag
def plan_status(run: Run) -> PlanStatus | None:
    """It takes several queries, so a view that has it already leaves it on the run."""
    return getattr(run, "status", None) or status_of(run)


@register.filter
def first_departure(fleet: Fleet, start: float) -> float:
    return first_shift(fleet.vehicles, start)


@register.filter
def customers(customer_list: CustomerList) -> int:
    return customer_counts([customer_list])[customer_list.pk]


@register.filter
def served(run: Run) -> int:
    return run.scenario.customer_count - len(run.unserved)


@register.simple_tag(takes_context=True)
def chosen_badge(context: template.Context, run: Run) -> str:
    """For tables of runs: one query serves the whole page."""
    known: dict[Any, Any] = context.render_context.dicts[0]
    if "chosen_runs" not in known:
        known["chosen_runs"] = set(Choice.objects.values_list("run", flat=True))
    return format_html('<span class="badge good">{}</span>', "Chosen") if run.pk in known["chosen_runs"] else ""


@register.filter
def length_of(run: Run) -> str:
    """Of all its tours. Empty if that is not known."""
    kilometres = total_kilometres(run.tours)
    return distance(1000 * kilometres) if kilometres else ""
