"""All that needs a planner's eye, as one list."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from routing.engine.errors import InputError
from routing.engine.model.clock import clock_with_day
from routing.engine.model.place import DEPOT, Place
from routing.engine.route.rules import Rule
from routing.models import CustomerList, Profile, Traffic
from routing.services.driving.progress import Today
from routing.services.lists.details import profile_for, unusable, warnings_of
from routing.services.outcomes.carrying import orders_on_offer, served_after_all, still_on_the_road
from routing.services.profiles.known_trips import SUGGESTED_BUFFER, is_unchecked
from routing.templatetags.ui import counted, duration

# Those of time are judged anew as the day goes on.
_RULES_NOT_OF_TIME = set(Rule) - {Rule.SHIFT_END, Rule.MAX_MINUTES, Rule.WINDOW}


@dataclass(frozen=True)
class Problem:
    kind: str
    """A word or two, for its badge."""
    level: str
    """`error`, `warning`, or empty."""
    subject: str
    text: str
    """It follows the subject."""
    url: str = ""
    stop: str = ""
    """The id of a stop that the link selects on the day's page."""


def readiness(customer_list: CustomerList, profile: Profile | None = None, *, check: bool = True) -> dict[str, Any]:
    """The travel times that the list would be planned on, and, if asked to `check`, what stands in the way."""
    context: dict[str, Any] = {"unusable": {}}
    try:
        context["profile"] = profile = profile or profile_for(customer_list)
        context["traffic"] = traffic = profile.traffic
        if check:
            context["unusable"] = {place.id: place.reason for place in unusable(customer_list, profile)}
    except InputError as error:
        return context | {"obstacle": str(error)}
    context["can_leave_out"] = [key for key in context["unusable"] if key != DEPOT]
    context["can_estimate"] = traffic and traffic.kind == Traffic.Kind.TABLE and not traffic.settings["fill"]
    return context


def list_problems(
    customer_list: CustomerList, places: Iterable[Place], unusable: Mapping[str, str]
) -> Iterator[Problem]:
    """Those that are mended by editing a customer."""
    form_of = _form_finder(customer_list)
    for key, reason in unusable.items():
        yield Problem("Cannot be planned", "error", reason, "", form_of(key))
    yield from _carry_over_problems(customer_list)
    yield from guess_problems(customer_list, places)
    about = {each["text"]: each["about"][0] for each in customer_list.warnings if not isinstance(each, str)}
    for text in warnings_of(customer_list) if customer_list.warnings else ():
        yield Problem("File", "", text, "", form_of(about.get(text, "")))


def guess_problems(customer_list: CustomerList, places: Iterable[Place]) -> Iterator[Problem]:
    form_of = _form_finder(customer_list)
    for place in places:
        if place.guess and form_of(place.id) and place.id not in customer_list.left_out:
            text = f": its position is a guess: {place.guess}."
            yield Problem("Guess", "warning", place.label, text, form_of(place.id))
    site = None if form_of(DEPOT) else customer_list.city.sites.filter(key=DEPOT).first()
    if site and (guess := site.place().guess):
        url = reverse("site-edit", args=[site.pk])
        yield Problem("Guess", "warning", "The position of the depot", f" is a guess: {guess}.", url)


def unchecked_times(profile: Profile | None, buffer: float = 0) -> Iterator[Problem]:
    if profile and is_unchecked(profile):
        advice = "" if buffer else f", or plan with a buffer of about {SUGGESTED_BUFFER}%"
        text = f" are modelled, and not yet checked against any trip. Give a few that you know{advice}."
        yield Problem("Traffic", "", "The travel times", text, reverse("profile-trips", args=[profile.pk]))


def plan_problems(today: Today, several_vans: bool) -> Iterator[Problem]:
    page = reverse("list-detail", args=[today.day.run.customer_list_id])

    def at_stop(kind: str, key: str, label: str, text: str) -> Problem:
        return Problem(kind, "error", label, text, f"{page}?{urlencode({'stop': key})}", key)

    for visit in today.failed:
        if tick := visit.outcome:
            text = (
                f" failed{f' at {clock_with_day(tick.minutes)}' if tick.timed else ''}{tick.note and f': {tick.note}'}"
            )
            yield at_stop("Failed", visit.place.id, visit.place.label, text)
    for place, reason in today.unserved:
        if several_vans or today.day.scenario.vehicles:
            yield at_stop("On no van", place.id, place.label, f": {reason}.")
        else:
            yield at_stop("Not planned", place.id, place.label, " is not in the tour.")
    for notice in today.day.run.notices():
        if notice.kind in _RULES_NOT_OF_TIME:
            yield Problem("Broken rule", "error", "", str(notice))
    for van in today.vans:
        if van.overtime >= 1:
            yield Problem("Overtime", "error", van.van.id, f" works {duration(van.overtime)} too long.")
        for visit in van.late:
            yield at_stop("Late", visit.place.id, visit.place.label, f" by {duration(visit.late)}.")


def _carry_over_problems(customer_list: CustomerList) -> Iterator[Problem]:
    if waiting := orders_on_offer(customer_list):
        url = reverse("carry-over", args=[customer_list.pk])
        yield Problem("Left over", "warning", f"Take or decline {counted(waiting, 'order')}", " of earlier days.", url)
    for day in still_on_the_road(customer_list):
        text = " has failed or unserved orders. Close it to carry them over."
        yield Problem("Left over", "", day.name, text, reverse("outcomes", args=[day.pk]))
    for each in served_after_all(customer_list):
        text = f" was carried over, but has since been ticked as done on {each.date:%-d %B}. Cancel it here."
        yield Problem("Served", "error", each.new_id, text, _form_finder(customer_list)(each.new_id))


def _form_finder(customer_list: CustomerList) -> Callable[[str], str]:
    """Gives the address of a customer's form, or nothing if the list has no such row."""
    rows = {row["id"]: index for index, row in enumerate(customer_list.rows)}

    def form_of(key: str) -> str:
        if key not in rows:
            return ""
        return f"{reverse('customer-edit', args=[customer_list.pk, rows[key]])}?{urlencode({'id': key})}"

    return form_of
