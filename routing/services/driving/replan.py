"""Planning the rest of a day: an ordinary run, whose vans start where they are and whose goods are pinned to them."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.model.clock import clock_with_day
from routing.engine.model.place import Place
from routing.engine.model.problem import customer_indices
from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.formats.lists.windows import first_shift, for_start
from routing.models import CustomerList, Fleet, Origin, Run, Traffic
from routing.models.driving import Replan
from routing.models.places import places_to_json
from routing.services.cities.vehicles import fleet_of, with_terminals
from routing.services.driving.cargo import dead_weight_of, goods_aboard, tied_to_goods, with_room_left
from routing.services.driving.day import ONLY_VAN
from routing.services.driving.handover import assumptions, handovers_of, stops_behind, terminals_and_vans
from routing.services.driving.progress import Today, today_of
from routing.services.driving.rounds import Visit
from routing.services.lists.details import day_places, profile_for
from routing.services.plans.changes import START, VANS
from routing.services.plans.chosen import changes_since
from routing.services.plans.runs import start_day
from routing.services.plans.scenarios import scenario_for
from routing.services.profiles.versions import ready_traffic


@transaction.atomic
def replan(
    customer_list: CustomerList,
    retry: Collection[str] = (),
    share_unloaded: bool = False,
    time_limit: float | None = None,
    iterations: int | None = None,
) -> Run:
    """Starts a run for what the list, as it stands now, still asks for. Drivers get it once it is chosen.

    `retry` names failed stops to try again. With `share_unloaded`, a stop without a load may go to any van.
    """
    today = today_of(customer_list)
    if today is None or today.now is None or not today.under_way:
        over = today is not None and today.now is None
        raise InputError("This day is over." if over else "No van has set out yet, so plan the whole list instead.")
    now, (traffic, places, start, fleet) = today.now, _whole_day(customer_list, today)
    first = first_shift(fleet.vehicles, start)
    wanted = {places[k].id: for_start(places[k], first)[0] for k in customer_indices(places, fleet.vehicles)}
    retried = _failures(today, retry, wanted)
    for visit in (visit for van in today.vans for visit in van.visits):
        if visit.state != "open" and not visit.retried and visit not in retried:
            wanted.pop(visit.place.id, None)

    handovers = handovers_of(today, now, fleet, start, wanted)
    for each in handovers:
        wanted.pop(each.heading_for.place.id if each.heading_for else "", None)
    if not wanted:
        raise InputError("No stop is left to plan: each is ticked off, or a van is on its way there.")
    behind = stops_behind(today, handovers, wanted)
    working = [each for each in handovers if not each.van.faults()]
    if not working:
        raise InputError("Every van has finished, or its working time is over. Lengthen a shift or add a van.")

    aboard = goods_aboard(today, now, [each.van.id for each in handovers])
    planned = {visit.place.id for van in today.vans for visit in van.visits}
    customers = [tied_to_goods(place, aboard, place.id in planned, share_unloaded) for place in wanted.values()]
    terminals, vans = terminals_and_vans(places, working, wanted)
    rest, vans = with_room_left([*terminals, *customers], vans, list(dead_weight_of(behind, aboard, wanted)))

    run = start_day(
        customer_list,
        traffic,
        rest,
        start,
        replace(fleet, vehicles=tuple(vans)),
        Settings(time_limit=time_limit, iterations=iterations, buffer=today.day.run.buffer),
        _orders(today, vans, wanted),
        name=f"The rest, from {clock_with_day(now)}",
    )
    earlier = today.day.replan.retried if today.day.replan else []
    record = Replan.objects.create(
        whole=scenario_for(customer_list, traffic, places, start, fleet),
        rows=places_to_json(places),
        date=customer_list.date,
        minutes=now,
        behind={van: [(visit.place.id, visit.expected or visit.planned) for visit in behind[van]] for van in behind},
        aboard=places_to_json(aboard.values()),
        retried=[*earlier, *(visit.outcome.pk for visit in retried if visit.outcome)],
        notes=list(assumptions(today, now, handovers)),
    )
    Origin.objects.filter(run=run).update(replan=record)
    return run


def proposal_of(customer_list: CustomerList, chosen: Run) -> Run | None:
    """The latest re-plan, if it is newer than the chosen plan. It may not be solved yet."""
    newer = customer_list.runs.filter(origin__replan__date=customer_list.date, pk__gt=chosen.pk)
    return newer.select_related("job", "scenario").first()


def _whole_day(customer_list: CustomerList, today: Today) -> tuple[Traffic, list[Place], float, Fleet]:
    """The list's customers. The plan may differ from the list on purpose, so the rest follows only what has changed."""
    scenario, changed = today.day.scenario, {change.subject for change in changes_since(today.day.run)}
    profile = profile_for(customer_list)
    traffic = ready_traffic(scenario.traffic.profile if profile.pk == today.day.run.origin.profile_id else profile)
    fleet = fleet_of(customer_list) if VANS in changed else scenario.fleet()
    unnamed_is_out = any(each.van.id == ONLY_VAN and each.last_seen for each in today.vans)
    if unnamed_is_out and fleet.vehicles and ONLY_VAN not in [van.id for van in fleet.vehicles]:
        # A one-van day has been given more. The van that is out is the first of them, and keeps its link and goods.
        first, *others = (replace(van, group="") if van.group == ONLY_VAN else van for van in fleet.vehicles)
        fleet = replace(fleet, vehicles=(replace(first, id=ONLY_VAN), *others))
    places = with_terminals(customer_list, day_places(customer_list), fleet)
    return traffic, places, customer_list.start if START in changed else scenario.start, fleet


def _failures(today: Today, retry: Collection[str], wanted: Collection[str]) -> list[Visit]:
    failed = {visit.place.id: visit for visit in today.failed}
    for key in retry:
        if key not in failed or key not in wanted:
            raise InputError(f"{key} is not a failed stop of this list, so it cannot be tried again.")
    return [failed[key] for key in retry]


def _orders(today: Today, vans: Sequence[Vehicle], wanted: Collection[str]) -> dict[str, list[str]]:
    """The search starts from the tours as they stand."""
    ids = {van.id for van in vans}
    ahead = {each.van.id: [visit.place.id for visit in each.ahead] for each in today.vans if each.van.id in ids}
    return {van: [key for key in order if key in wanted] for van, order in ahead.items()}
