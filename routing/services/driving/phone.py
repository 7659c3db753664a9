"""One van's day as its phone shows it. Times come as text, since the phone's clock and time zone may be any."""

import datetime
from dataclasses import dataclass, field, replace

from django.utils.formats import date_format

from routing.engine.model.clock import clock_with_day, duration
from routing.engine.model.place import Place
from routing.formats.fields.details import labelled_details
from routing.formats.lists.addresses import adds_to_address, one_line
from routing.formats.results.stop_links import GOOGLE_MAPS, navigation_urls, number_in
from routing.formats.results.wording import loads_text, totals_text, window_text, windows_text
from routing.models.driving import Tick
from routing.services.driving.day import hours_of
from routing.services.driving.handovers import is_handover_stop
from routing.services.driving.links import Link
from routing.services.driving.news import brief, unconfirmed
from routing.services.driving.progress import Progress, today_in
from routing.services.driving.proof_expiry import rules_of
from routing.services.driving.proofs import ProofSummary, proofs_of
from routing.services.driving.rounds import Visit
from routing.services.driving.situation import Situation, situation_of


@dataclass(frozen=True)
class PhoneStop:
    """Each text is empty where there is nothing to say."""

    id: str
    label: str
    address: str
    navigation_url: str
    time: str
    """When the van is expected."""
    seal: str = ""
    window: str = ""
    late: str = ""
    load: str = ""
    extras: list[tuple[str, str, str]] = field(default_factory=list)
    """Heading, text, and the number to dial if it is one."""
    order: str = ""
    """The number of the order. Empty where the stop is no customer."""
    navigation_urls: dict[str, str] = field(default_factory=dict)
    """By the name of the map."""


@dataclass(frozen=True)
class PhoneTick:
    key: str
    kind: str
    stop: str
    note: str
    time: str
    name: str = ""
    signature: bool = False
    photos: int = 0
    """These three are the proof that the server has."""


@dataclass(frozen=True)
class PhoneDay:
    name: str
    date: str
    vehicle: str
    """Empty on a one-van day."""
    plan: int | None = None
    """The id of the chosen run."""
    traffic: str = ""
    begun: bool = True
    """Whether taps are taken yet."""
    start: PhoneStop | None = None
    stops: list[PhoneStop] = field(default_factory=list)
    end: PhoneStop | None = None
    pause: str = ""
    """How long its break is, and when."""
    ticks: list[PhoneTick] = field(default_factory=list)
    news: list[str] = field(default_factory=list)
    """What has changed, until the driver confirms it with a `heard` tap."""
    edition: int = 0
    """Goes up with each change of this van's work."""
    tour: str = ""
    """To be sent with each tap and image, so that they count for this day whenever they come in."""
    required: list[str] = field(default_factory=list)
    """Which of `name`, `signature`, `photo` and `note` an order needs to be done."""
    now: datetime.datetime | None = None
    """By the server's clock."""
    until: datetime.datetime | None = None
    """With a lasting link: when this stops being today's work."""
    other_tours: list[tuple[str, str]] = field(default_factory=list)
    """With a lasting link: the `tour` and the title of each other one that the van has today."""


def phone_day(link: Link) -> PhoneDay:
    customer_list = link.customer_list
    name, date = customer_list.name, date_format(customer_list.date, "l j F")
    if (day := link.day) is None or link.state == "expired":
        return PhoneDay(name, date, link.vehicle, tour=link.tour)
    situation = situation_of(customer_list, day)
    today, briefing = today_in(situation, link.vehicle), brief(situation, link.vehicle)
    news, edition = unconfirmed(briefing), len(briefing.news)
    if not today.vans:
        return PhoneDay(name, date, link.vehicle, day.run.pk, news=news, edition=edition, tour=link.tour)
    (van,) = today.vans
    start, end = day.ends_of(van.van)
    # The ticks of a first try stay with the planner. On the phone the stop is simply open again.
    visits = [visit for visit in van.visits if not visit.retried]
    shown = {tick.pk for visit in visits for tick in (visit.arrival, visit.outcome) if tick}
    ticks = [tick for tick in van.ticks if tick.pk in shown or tick.kind not in Tick.AT_CUSTOMERS]
    proofs = proofs_of(customer_list, link.vehicle)
    return PhoneDay(
        name,
        date,
        link.vehicle if day.scenario.vehicles else "",
        day.run.pk,
        day.scenario.traffic.label,
        begun=today.now is None or today.now >= hours_of(customer_list, day)[0],
        start=_terminal(start, None if today.closed else van.leaves, _to_load(situation, van)),
        stops=[_stop(visit, link.seal(visit.place.id)) for visit in visits],
        end=_terminal(end, None if today.closed else van.finish) if end else None,
        pause="" if today.closed else _pause(van),
        ticks=[_tick(tick, proofs.get(tick.pk)) for tick in ticks],
        news=news,
        edition=edition,
        tour=link.tour,
        required=rules_of(customer_list.city_id).required,
    )


def _tick(tick: Tick, proof: ProofSummary | None) -> PhoneTick:
    shown = PhoneTick(tick.key, tick.kind, tick.stop, tick.note, clock_with_day(tick.minutes) if tick.timed else "")
    if proof is None:
        return shown
    return replace(shown, name=proof.name, signature=bool(proof.signature_url), photos=len(proof.photo_urls))


def _stop(visit: Visit, seal: str) -> PhoneStop:
    place = visit.place
    notes = place.extra if is_handover_stop(place.id) else place.notes | labelled_details(place, with_rules=False)
    stop = _whereabouts(place)
    in_address = [key for key, text in notes.items() if adds_to_address(key) and text in stop.address]
    return replace(
        stop,
        time="" if visit.expected is None else clock_with_day(visit.expected),
        seal=seal,
        window=windows_text(place.window_start, place.window_end, place.window2_start, place.window2_end),
        late=duration(max(visit.late, 1)) if visit.late else "",
        load=loads_text(place.loads.items(), place.pickups.items()),
        extras=[(key, text, number_in(key, text)) for key, text in notes.items() if text and key not in in_address],
        order="" if is_handover_stop(place.id) else place.id,
    )


def _terminal(place: Place, minutes: float | None, load: str = "") -> PhoneStop:
    return replace(_whereabouts(place), time="" if minutes is None else clock_with_day(minutes), load=load)


def _whereabouts(place: Place) -> PhoneStop:
    urls = navigation_urls(place.lat, place.lon, place.address, place.notes)
    whole = one_line(place.address, place.extra)
    address = "" if whole == place.label else whole
    return PhoneStop(place.id, place.label, address, urls.get(GOOGLE_MAPS, ""), time="", navigation_urls=urls)


def _to_load(situation: Situation, progress: Progress) -> str:
    """For its first trip."""
    places = [situation.day.wanted[key] for key in situation.to_load(progress.van.id)]
    amounts = " and ".join(totals_text(load for place in places for load in place.loads.items()))
    return amounts and f"Load {amounts}"


def _pause(progress: Progress) -> str:
    van = progress.van
    if not van.break_minutes or progress.finished:
        return ""
    return f"{duration(van.break_minutes)}, begin {window_text(van.break_start, van.break_end)}"
