"""From a situation and the list as it stands to the work that is still open."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.vehicles.matching import match_fleet
from routing.services.cities.vehicles import fleet_of, with_terminals
from routing.services.day.cargo import dead_weight_of, tied, with_room_left
from routing.services.day.open_work import OnTheRoad, OpenWork, WholeDay
from routing.services.day.refusals import CLOSED, PlanRefusedError
from routing.services.day.takeover import Takeover, assumptions, stops_behind, takeovers_of, terminals_and_vans
from routing.services.driving.day import ONLY_VAN, has_load
from routing.services.driving.handovers import GoodsHandover, is_reload
from routing.services.driving.onward import in_overtime
from routing.services.driving.progress import Today, today_in
from routing.services.driving.rounds import Visit
from routing.services.driving.situation import Situation
from routing.services.lists.details import day_places, profile_for
from routing.services.plans.changes import START, VANS
from routing.services.plans.chosen import changes_since
from routing.services.profiles.sources import source_for
from routing.services.profiles.versions import ready_traffic
from routing.traffic.source import UnusableError


def open_work(
    situation: Situation,
    *,
    retry: Collection[str] = (),
    share_unloaded: bool = False,
    loose: Collection[str] = (),
    for_a_search: bool = False,
) -> OpenWork:
    """The list as it stands, with each stop where `situation` has it.

    `retry` names failed stops to try again. With `share_unloaded`, a stop without a load needs no goods. A van that is
    on its way to a stop keeps that, unless it is `loose`. A van whose time is up keeps its stops too, unless
    this is `for_a_search`.
    """
    if situation.end.closed:
        raise PlanRefusedError(CLOSED)
    whole = _whole_day(situation)
    if unusable := source_for(whole.traffic).unusable(whole.places):
        raise UnusableError(unusable)
    if not situation.ticks:
        return _before_the_first_tick(situation, whole)
    today = today_in(situation)
    if today.now is None:
        raise PlanRefusedError(CLOSED)
    now, retried = today.now, _failures(today, retry, whole.customers)
    visits = [visit for van in today.vans for visit in van.visits]
    over = {visit.place.id for visit in visits if visit.state != "open" and not visit.retried and visit not in retried}
    wanted = {key: place for key, place in whole.customers.items() if key not in over}
    bound = {key: place for key, place in wanted.items() if key not in loose}
    takeovers = takeovers_of(today, now, whole.fleet, whole.start, bound)
    for each in takeovers:
        wanted.pop(each.heading_for.place.id if each.heading_for else "", None)
    collectors = _collectors(situation, takeovers)
    wanted = _without_the_stranded(wanted, collectors)
    if for_a_search and not wanted:
        raise InputError("No stop is left to plan: each is ticked off, or a van is on its way there.")
    if not for_a_search:
        takeovers = [replace(each, van=in_overtime(each.van)) for each in takeovers]
    if not (working := [each for each in takeovers if not each.van.faults()]):
        raise InputError("Every van has finished, or its working time is over. Lengthen a shift or add a van.")

    in_service = [each.van.id for each in takeovers]
    goods, behind = situation.presumed_goods(now, in_service), stops_behind(today, takeovers, wanted)
    carriers = {key: van for key, van in collectors.items() if situation.awaits_collection(key)} | goods.carriers
    aboard = _aboard(situation, carriers)
    loaded = {key for key, place in whole.customers.items() if has_load(place) and not place.pickup_from}
    with_goods = frozenset({*loaded, *collectors, *(() if share_unloaded else situation.day.with_goods)})
    terminals, vans = terminals_and_vans(whole.met_places, working, wanted)
    handovers = [each for each in _settled(situation) if each.receiver in {van.id for van in vans}]
    holders = carriers | {key: each.receiver for each in handovers for key in each.stops}
    customers = [tied(place, holders.get(key)) if key in with_goods else place for key, place in wanted.items()]
    places, vans = with_room_left([*terminals, *customers], vans, list(dead_weight_of(behind, aboard, wanted)))
    earlier = situation.day.replan.retried if situation.day.replan else []
    road = OnTheRoad(
        now,
        {van: [(visit.place.id, visit.expected or visit.planned) for visit in behind[van]] for van in behind},
        aboard,
        with_goods,
        goods.left,
        [*earlier, *(visit.outcome.pk for visit in retried if visit.outcome)],
        list(assumptions(today, now, takeovers)),
    )
    return _standing(situation, whole, places, wanted, vans, road, handovers)


def _before_the_first_tick(situation: Situation, whole: WholeDay) -> OpenWork:
    places, vans = whole.met_places, list(whole.fleet.vehicles) or [Vehicle(ONLY_VAN)]
    if all(van.id in situation.day.out for van in vans):
        raise InputError("Every van is out of service. Put one back, or add a van.")
    if not whole.fleet.is_one_tour:
        places, vans, _ = match_fleet(places, vans)
    return _standing(situation, whole, places, whole.customers, vans)


def _standing(
    situation: Situation,
    whole: WholeDay,
    places: Sequence[Place],
    wanted: Collection[str],
    vans: Sequence[Vehicle],
    road: OnTheRoad | None = None,
    handovers: Sequence[GoodsHandover] = (),
) -> OpenWork:
    """With the tours as they stand."""
    orders = {van.id: [visit.place.id for visit in situation.round_of(van.id).ahead] for van in vans}
    work = OpenWork(
        situation,
        whole,
        [place for place in places if place.id not in wanted],
        {place.id: place for place in places if place.id in wanted},
        {van.id: van for van in vans},
        orders,
        road,
        handovers,
    )
    stops = {*wanted, *(key for each in handovers for key in each.stop_ids)}
    return work.tidied(lambda key: is_reload(key) or key in stops)


def _whole_day(situation: Situation) -> WholeDay:
    """The plan may differ from the list on purpose, so all but the customers follow only what has changed since."""
    day, customer_list = situation.day, situation.day.customer_list
    scenario, changed = day.scenario, {change.subject for change in changes_since(day.run)}
    profile = profile_for(customer_list)
    traffic = ready_traffic(scenario.traffic.profile if profile.pk == day.run.origin.profile_id else profile)
    fleet = fleet_of(customer_list) if VANS in changed else scenario.fleet()
    if situation.round_of(ONLY_VAN).last_seen and fleet.vehicles and ONLY_VAN not in [van.id for van in fleet.vehicles]:
        # A one-van day has been given more. The van that is out is the first of them, and keeps its link and goods.
        first, *others = (replace(van, group="") if van.group == ONLY_VAN else van for van in fleet.vehicles)
        fleet = replace(fleet, vehicles=(replace(first, id=ONLY_VAN), *others))
    places = with_terminals(customer_list, day_places(customer_list), fleet)
    return WholeDay(traffic, places, customer_list.start if START in changed else scenario.start, fleet)


def _collectors(situation: Situation, takeovers: Sequence[Takeover]) -> dict[str, str]:
    """For each paired order whose goods have been collected or are about to be, the van that does that."""
    reached = {each.heading_for.place.id: each.van.id for each in takeovers if each.heading_for}
    for round_ in situation.rounds:
        reached |= {visit.place.id: round_.van.id for visit in round_.visits if visit.state in ("arrived", "done")}
    return {key: reached[source] for key, source in situation.day.sources.items() if source in reached}


def _without_the_stranded(wanted: Mapping[str, Place], collected: Collection[str]) -> dict[str, Place]:
    """An order whose collection has failed cannot be planned until that is tried again."""
    kept = {key: replace(place, pickup_from="") if key in collected else place for key, place in wanted.items()}
    while stranded := [key for key, place in kept.items() if place.pickup_from and place.pickup_from not in kept]:
        kept = {key: place for key, place in kept.items() if key not in stranded}
    return kept


def _settled(situation: Situation) -> list[GoodsHandover]:
    """The handovers to come. A reload is open to change until its van is there."""
    standing = {visit.place.id for each in situation.rounds for visit in each.visits if visit.state == "arrived"}
    return [each for each in situation.handovers if not is_reload(each.take.id) or each.take.id in standing]


def _failures(today: Today, retry: Collection[str], wanted: Collection[str]) -> list[Visit]:
    failed = {visit.place.id: visit for visit in today.failed}
    for key in retry:
        if key not in failed or key not in wanted:
            raise InputError(f"{key} is not a failed stop of this list, so it cannot be tried again.")
    return [failed[key] for key in retry]


def _aboard(situation: Situation, carriers: Mapping[str, str]) -> dict[str, Place]:
    """Also the goods of cancelled stops, which take up room to the end."""
    day, outcomes = situation.day, situation.goods.outcomes
    known = {place.id: place for place in (day.replan.places_aboard() if day.replan else ())} | day.places
    undelivered = {key: van for key, van in carriers.items() if outcomes.get(key) != "done" and key in known}
    return {key: replace(known[key], vehicle=van) for key, van in undelivered.items()}
