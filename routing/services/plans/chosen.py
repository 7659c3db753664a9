"""A list's chosen plan, and whether a run still fits its list. Only `services.day.gate` changes the choice."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import F, Max, Prefetch, QuerySet, prefetch_related_objects

from routing.engine.model.place import DEPOT
from routing.engine.model.vehicle import terminal_ids
from routing.models import CustomerList, Fleet, Profile, Replan, Run, Site, Tick
from routing.models.choice import Choice, Origin
from routing.models.places import places_to_json
from routing.services.cities.vehicles import fleets_of
from routing.services.plans.changes import Change, CurrentList, changes_between, in_words
from routing.services.profiles.versions import preferred_profile

# A newer plan is looked for in so many of a list's latest scenarios.
_LATEST = 3


@dataclass(frozen=True)
class PlanStatus:
    run: Run
    chosen_id: int | None
    """The list's chosen run, which may be another."""
    changes: list[Change]
    newer: Run | None
    """For an outdated run, a plan that fits the list as it stands."""

    @property
    def chosen(self) -> bool:
        return self.chosen_id == self.run.pk

    @property
    def replan(self) -> Replan | None:
        return self.run.origin.replan

    @property
    def under_way(self) -> bool:
        return is_under_way(self.run.customer_list_id)

    @property
    def outdated(self) -> bool:
        return bool(self.changes)

    @property
    def subjects(self) -> list[str]:
        return list(dict.fromkeys(change.subject for change in self.changes))

    @property
    def what_changed(self) -> str:
        """`The customers and the start have changed`."""
        plural = len(self.subjects) > 1 or any(subject.endswith("s") for subject in self.subjects)
        named = in_words([f"the {subject}" for subject in self.subjects])
        return f"{named.capitalize()} {'have' if plural else 'has'} changed" if named else ""


def chosen_run(customer_list: CustomerList) -> Run | None:
    """None before the first plan is solved, and after the chosen one is deleted."""
    return Run.objects.select_related("scenario__traffic").filter(choice__customer_list=customer_list).first()


def is_chosen(run: Run) -> bool:
    return Choice.objects.filter(run=run).exists()


def replan_of(run: Run) -> Replan | None:
    """None for a plan of a whole day."""
    origin = Origin.objects.select_related("replan__whole__traffic").filter(run=run).first()
    return origin.replan if origin else None


def is_under_way(list_id: int) -> bool:
    """Whether a driver has ticked anything."""
    return Tick.objects.filter(customer_list=list_id, date=F("customer_list__date"), undone=False).exists()


def lock_list(list_id: int) -> None:
    """Until the transaction ends, nobody else edits the list, ticks a stop or changes its plan."""
    CustomerList.objects.select_for_update(no_key=True).values_list("pk").get(pk=list_id)


def note_origin(run: Run, source: Run | None = None) -> None:
    """Makes a new run a plan for its list. One that is started from `source` is as current as that."""
    if source is None:
        day = _days([run.customer_list_id])[run.customer_list_id]
        profile_id = day.profile.pk if day.profile else None
        Origin.objects.create(run=run, start=day.start, profile_id=profile_id, fleet=day.fleet_key)
    elif old := Origin.objects.filter(run=source).first():
        kept = {name: getattr(old, name) for name in ("start", "profile_id", "fleet", "replan_id")}
        # A variant of a proposal goes stale with that. One of a plan that was sent is judged by itself.
        kept["changes_sending"] = None if source.sendings.exists() else old.changes_sending
        Origin.objects.create(run=run, source=source, **kept)


def changes_since(run: Run) -> list[Change]:
    """What has changed in its customers, start, vans and traffic. Names and notes count: a driver reads them."""
    plan = _plans().filter(pk=run.pk).first()
    return _changes(plan, _days([run.customer_list_id])) if plan else []


def status_of(run: Run) -> PlanStatus | None:
    """None for a run that is not solved, or is no plan for the whole list."""
    return next(iter(_statuses(_plans().filter(pk=run.pk))), None)


def chosen_statuses(lists: Iterable[CustomerList]) -> dict[int, PlanStatus]:
    """By list id, for those that have a chosen plan. The number of queries is the same for any number of lists."""
    chosen = _plans().filter(choice__customer_list__in=[each.pk for each in lists])
    return {status.run.customer_list_id: status for status in _statuses(chosen)}


def _statuses(plans: Iterable[Run]) -> list[PlanStatus]:
    runs = list(plans)
    days = _days([run.customer_list_id for run in runs])
    chosen = dict(Choice.objects.filter(customer_list__in=days).values_list("customer_list", "run"))
    changes = {run: _changes(run, days) for run in runs}
    outdated = [run.customer_list_id for run in runs if changes[run]]
    latest = _latest_plans(outdated, chosen) if outdated else []

    def newer(run: Run) -> Run | None:
        others = (each for each in latest if each.customer_list_id == run.customer_list_id and each != run)
        preferred = sorted(others, key=lambda each: (each.pk != chosen.get(run.customer_list_id), -each.pk))
        return next((each for each in preferred if not _changes(each, days)), None)

    return [
        PlanStatus(run, chosen.get(run.customer_list_id), found, newer(run) if found else None)
        for run, found in changes.items()
    ]


def _changes(plan: Run, days: dict[int, CurrentList]) -> list[Change]:
    return changes_between(plan, plan.origin, days[plan.customer_list_id])


def _plans() -> QuerySet[Run]:
    large = ("initial", "tours", "improvements", "details", "scenario__rows", "scenario__traffic__settings")
    plans = Run.objects.solved().filter(origin__isnull=False)
    return plans.select_related("origin__replan__whole", "scenario__traffic__profile").defer(
        *large, "origin__replan__whole__rows"
    )


def _latest_plans(list_ids: Sequence[int], chosen: dict[int, int]) -> list[Run]:
    """The chosen run, and of each late scenario the last one, which has the latest names and notes."""
    last = Run.objects.solved().filter(customer_list__in=list_ids).values("customer_list", "scenario")
    by_list = defaultdict(list)
    for list_id, run_id in last.annotate(last=Max("pk")).order_by("-last").values_list("customer_list", "last"):
        by_list[list_id].append(run_id)
    wanted = [pk for list_id, ids in by_list.items() for pk in (*ids[:_LATEST], chosen.get(list_id, 0))]
    return list(_plans().filter(pk__in=wanted))


def _days(list_ids: Sequence[int]) -> dict[int, CurrentList]:
    """Read anew and for all at once, so neither a stale object nor the number of lists matters."""
    ready = Profile.objects.filter(traffic__isnull=False).select_related("traffic").defer("traffic__settings")
    found = CustomerList.objects.filter(pk__in=list_ids).select_related("city", "profile")
    lists = list(found.prefetch_related(Prefetch("city__profiles", ready)))
    fleets = fleets_of(lists)
    keys = {DEPOT} | terminal_ids([van for fleet in fleets.values() for van in fleet.vehicles])
    prefetch_related_objects(lists, Prefetch("city__sites", Site.objects.filter(key__in=keys)))
    return {each.pk: _day(each, fleets[each.pk]) for each in lists}


def _day(customer_list: CustomerList, fleet: Fleet) -> CurrentList:
    city, terminals = customer_list.city, {DEPOT} | terminal_ids(fleet.vehicles)
    left_out = set(customer_list.left_out) - terminals
    sites = places_to_json(site.place() for site in city.sites.all() if site.key in terminals)
    rows = {row["id"]: row for row in (*sites, *customer_list.rows) if row["id"] not in left_out}
    ready = city.profiles.all()
    profile = customer_list.profile or (preferred_profile(ready, customer_list.date) if ready else None)
    return CurrentList(rows, customer_list.start, profile, fleet, customer_list.date)
