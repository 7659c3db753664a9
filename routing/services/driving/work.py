"""A van's work as its driver knows it, and in words how two states of it differ."""

from collections import Counter
from collections.abc import Iterator
from typing import NotRequired, TypedDict

from routing.engine.model.clock import clock_with_day
from routing.engine.model.place import Place
from routing.formats.fields.details import labelled_details
from routing.formats.results.wording import loads_text, windows_text
from routing.models import Tick
from routing.services.driving.handovers import is_handover_stop, is_reload
from routing.services.driving.situation import Situation
from routing.services.plans.changes import in_words

# A driver need not hear that the time to leave has moved by less.
_NOTICED_MINUTES = 5


class KnownStop(TypedDict):
    id: str
    label: str
    position: list[float | None]
    details: dict[str, str]
    """By heading, all else that the phone shows of it, but for times that follow the traffic."""
    state: str
    tries: int


class Work(TypedDict):
    stops: list[KnownStop]
    ends: list[str]
    """Where it starts and ends."""
    leaves: float | None
    """None once it has left."""
    loads: list[str]
    """The stops whose goods it is to take on before it leaves."""
    out: bool
    ticked_for: NotRequired[dict[str, str]]
    """By its key, what each tick that a planner made for this van says."""
    closed: NotRequired[bool]
    """The day has closed before the van's last stop."""


def work_of(situation: Situation, van: str) -> Work:
    day, round_ = situation.day, situation.round_of(van)
    retried = [visit.place.id for visit in round_.visits if visit.retried]
    stops = [_known(visit.place, visit.state, retried) for visit in round_.visits if not visit.retried]
    ends = [_whereabouts(place) for place in day.ends_of(round_.van) if place] if van in day.vans else []
    leaves = day.departure(round_.van) if stops and not round_.last_seen else None
    return {
        "stops": stops,
        "ends": ends,
        "leaves": leaves,
        "loads": situation.to_load(van),
        "out": van in day.out,
        "ticked_for": {tick.key: _what_it_says(tick) for tick in round_.ticks if tick.by_planner},
        "closed": situation.end.closed and not all(visit.outcome for visit in round_.visits),
    }


def gone_from(old: Work, new: Work) -> list[KnownStop]:
    kept = {stop["id"] for stop in new["stops"]}
    return [stop for stop in old["stops"] if stop["id"] not in kept]


def differences(old: Work, new: Work, situation: Situation) -> Iterator[str]:
    """A sentence for each. `situation` is the one that `new` is of. The driver's own ticks make no difference."""
    before = {stop["id"]: stop for stop in old["stops"]}
    ahead = [stop for stop in new["stops"] if stop["state"] in ("open", "arrived")]
    if new["out"] != old["out"]:
        yield "This van is out of service." if new["out"] else "This van is back in service."
    yield from _by_the_planner(old, new)
    added, gone = [stop for stop in ahead if stop["id"] not in before], gone_from(old, new)
    # A reload's id follows its goods, so one for other goods looks like one stop gone and another added.
    swapped = list(zip(_reloads(added), _reloads(gone), strict=False))
    for new_reload, old_reload in swapped:
        added.remove(new_reload)
        gone.remove(old_reload)
    if added:
        yield f"New: {_named(added)}."
    known = [(before[stop["id"]], stop) for stop in ahead if stop["id"] in before]
    if again := [stop["label"] for was, stop in known if stop["tries"] > was["tries"]]:
        yield f"Try again: {in_words(again)}."
    yield from _removals(gone, situation)
    if swapped:
        yield "The goods to load again have changed."
    for was, stop in known:
        yield from _edits(was, stop)
    ordered = [stop["id"] for was, stop in known if was["state"] == stop["state"] == "open"]
    if ordered != [key for key in before if key in ordered]:
        yield "The order of the stops has changed."
    if old["ends"] and new["ends"] and old["ends"] != new["ends"]:
        yield f"The tour now runs from {' to '.join(new['ends'])}."
    leaves, was_to_leave = new["leaves"], old["leaves"]
    if leaves is not None and was_to_leave is not None and abs(leaves - was_to_leave) >= _NOTICED_MINUTES:
        yield f"Leave at {clock_with_day(leaves)}."


def _reloads(stops: list[KnownStop]) -> list[KnownStop]:
    return [stop for stop in stops if is_reload(stop["id"])]


def _by_the_planner(old: Work, new: Work) -> Iterator[str]:
    was, now = old.get("ticked_for", {}), new.get("ticked_for", {})
    yield from (f"No longer ticked: {text}." for key, text in was.items() if key not in now)
    yield from (f"Your planner has ticked {text}." for key, text in now.items() if key not in was)
    if new.get("closed") and not old.get("closed"):
        yield "This day is closed. Tick only what you have already done."
    elif old.get("closed") and not new.get("closed") and any(stop["state"] == "open" for stop in new["stops"]):
        yield "This day is open again."


def _what_it_says(tick: Tick) -> str:
    ends = {Tick.Kind.LEFT.value: "the tour as started", Tick.Kind.FINISHED.value: "the tour as finished"}
    return ends.get(tick.kind) or f"{tick.place().label} as {tick.kind}"


def _removals(gone: list[KnownStop], situation: Situation) -> Iterator[str]:
    by_fate: dict[str, list[KnownStop]] = {}
    for stop in gone:
        by_fate.setdefault(_fate(stop["id"], situation), []).append(stop)
    return (f"{fate}: {_named(stops)}." for fate, stops in by_fate.items())


def _named(stops: list[KnownStop]) -> str:
    """All reloads have one label, so they are counted."""
    customers = [stop["label"] for stop in stops if not is_handover_stop(stop["id"])]
    others = Counter(stop["label"] for stop in stops if is_handover_stop(stop["id"]))
    return in_words([*(label if n == 1 else f"{label} ({n} times)" for label, n in others.items()), *customers])


def _fate(key: str, situation: Situation) -> str:
    if is_handover_stop(key):
        return "No longer needed"
    if key not in situation.day.wanted:
        return "Cancelled"
    return f"Now with {van}" if (van := situation.van_of.get(key)) else "Taken off this van"


def _edits(was: KnownStop, stop: KnownStop) -> Iterator[str]:
    label, old, new = stop["label"], was["details"], stop["details"]
    if label != was["label"] and label != new.get("Address"):
        yield f"{was['label']} is now called {label}."
    for heading in (heading for heading in old | new if old.get(heading) != new.get(heading)):
        change = f"is now {new[heading].rstrip('.')}" if heading in new else "no longer applies"
        yield f"{label}: {heading} {change}."
    if was["position"] != stop["position"] and old.get("Address") == new.get("Address"):
        yield f"{label} has moved on the map."


def _known(place: Place, state: str, retried: list[str]) -> KnownStop:
    details = {
        "Address": place.address,
        "Window": windows_text(place.window_start, place.window_end, place.window2_start, place.window2_end),
        "Load": loads_text(place.loads.items(), place.pickups.items()),
        **place.extra,
        **labelled_details(place, with_rules=False),
    }
    return {
        "id": place.id,
        "label": place.label,
        "position": [place.lat, place.lon],
        "details": {heading: text for heading, text in details.items() if text},
        "state": state,
        "tries": retried.count(place.id),
    }


def _whereabouts(place: Place) -> str:
    return f"{place.label} ({place.address})" if place.address not in ("", place.label) else place.label
