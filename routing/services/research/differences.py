"""What a planner asks of two plans: what made each, how far it drives, and which stops changed their van."""

from collections.abc import Sequence
from typing import NamedTuple

from routing.engine.model.clock import clock_with_day
from routing.formats.results.tour_json import StopJson, TourJson, customer_stops
from routing.formats.results.wording import counted
from routing.models import Origin, Run


class MovedStop(NamedTuple):
    stop: StopJson
    from_van: str
    to_van: str


def made_by(run: Run, origin: Origin | None) -> str:
    """Such as `Search, 10 s, seed 3` or `Adjusted by hand`."""
    replan = origin.replan if origin else None
    when = f" at {clock_with_day(replan.minutes)}" if replan else ""
    if run.method == "manual":
        is_small_change = origin and origin.changes_sending is not None and origin.source_id is None
        return f"A small change{when}" if is_small_change else f"Adjusted by hand{when}"
    locked = len(run.locks.get("stops", ())), len(run.locks.get("vehicles", ()))
    parts = [
        f"Re-planned{when}" if replan else run.method_label,
        run.initial is not None and not replan and "from an earlier plan",
        run.time_limit and f"{run.time_limit:g} s",
        run.iterations and counted(run.iterations, "iteration"),
        run.seed and f"seed {run.seed}",
        run.buffer and f"{run.buffer:g}% buffer",
        run.fit == "literal" and "literal fit",
        run.model_name and f"model {run.model_name}",
        *(count and f"{counted(count, noun)} locked" for count, noun in zip(locked, ("stop", "van"), strict=True)),
    ]
    return ", ".join(str(part) for part in parts if part)


def metres_of(tours: Sequence[TourJson]) -> float | None:
    """None if the length of any tour is not known."""
    known = [tour["metres"] for tour in tours if tour["metres"] is not None]
    return sum(known) if len(known) == len(tours) else None


def moved_stops(before: Sequence[TourJson], after: Sequence[TourJson]) -> list[MovedStop]:
    """Of the customers that both plans serve, those that are on another van."""
    old = {stop["id"]: tour.get("vehicle", "van") for tour in before for stop in customer_stops(tour)}
    new = [(stop, tour.get("vehicle", "van")) for tour in after for stop in customer_stops(tour)]
    return [MovedStop(stop, old[stop["id"]], van) for stop, van in new if old.get(stop["id"], van) != van]
