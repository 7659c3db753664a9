"""Several methods on many days, summed up as in the paper's tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import mean
from typing import TypedDict

from routing.engine.errors import InputError
from routing.engine.learning import EtaModel, draw_days
from routing.engine.methods import METHODS, SOLVING_METHODS
from routing.engine.model.problem import Problem
from routing.engine.progress import Progress, part_of, quiet
from routing.engine.route.rank import LATE_TOLERANCE
from routing.engine.route.timing import time_tour
from routing.engine.settings import MAX_SEED, Settings
from routing.engine.solve import solve

REFERENCE_SECONDS = 3.0
# The paper prints hundredths of a minute; closer than that is a tie.
TIE_MINUTES = 0.005
_PROVEN_UP_TO = 15


class Trial(TypedDict):
    method: str
    minutes: float
    late_minutes: float
    seconds: float
    dev_minutes: float
    dev_percent: float
    verdict: str
    """`new best`, `tie`, `worse`, or `later` where it misses windows by more than the best known tour."""


class DayResult(TypedDict):
    name: str
    customers: int
    best_minutes: float
    best_late_minutes: float
    proven: bool
    trials: list[Trial]
    warnings: list[str]


@dataclass(frozen=True)
class Spread:
    mean: float
    least: float
    most: float

    @classmethod
    def of(cls, values: Sequence[float]) -> Spread:
        return cls(mean(values), min(values), max(values))


@dataclass(frozen=True)
class MethodSummary:
    method: str
    dev_percent: Spread
    dev_minutes: Spread
    seconds: Spread
    ties: int
    new_bests: int
    within_a_minute: int
    later: int


def check_methods(methods: Sequence[str]) -> None:
    if not methods:
        raise InputError("Choose at least one method.")
    if unknown := [method for method in methods if method not in SOLVING_METHODS]:
        raise InputError(f"An experiment cannot run {unknown[0]!r}. Choose from {', '.join(SOLVING_METHODS)}.")


def unseen_days(sites: int, customers: int, days: int, seed: int) -> list[list[int]]:
    """Days drawn as for training, but with a seed that no training can have."""
    return [day.tolist() for day in draw_days(sites, customers, days, MAX_SEED + 1 + seed)]


def run_day(
    name: str,
    problem: Problem,
    methods: Sequence[str],
    *,
    time_limit: float | None = None,
    reference_seconds: float = REFERENCE_SECONDS,
    seed: int = 0,
    model: EtaModel | None = None,
    known_order: Sequence[int] | None = None,
    progress: Progress = quiet,
) -> DayResult:
    """The best known tour (BK) is settled first and apart, as in the paper, so a method can beat it."""
    steps = [part_of(progress, k / (len(methods) + 1), (k + 1) / (len(methods) + 1)) for k in range(len(methods) + 1)]
    by = "exact" if problem.customers <= _PROVEN_UP_TO else "search"
    reference = solve(problem, Settings(by, reference_seconds, seed=(seed + 1) % MAX_SEED), progress=steps[0])
    best = reference.tour
    if known_order is not None:
        best = min(best, time_tour(problem, known_order), key=lambda tour: tour.rank)

    trials: list[Trial] = []
    warnings: list[str] = []
    for method, step in zip(methods, steps[1:], strict=True):
        limit = None if method in ("htsp", "pl-htsp", "mlpl-htsp") else time_limit
        result = solve(
            problem, Settings(method, limit, seed=seed), model if METHODS[method].needs_model else None, progress=step
        )
        tour = result.tour
        dev = tour.minutes - best.minutes
        trials.append(
            {
                "method": method,
                "minutes": tour.minutes,
                "late_minutes": tour.late_minutes,
                "seconds": result.seconds,
                "dev_minutes": dev,
                "dev_percent": 100 * dev / best.minutes if best.minutes else 0.0,
                "verdict": _verdict(tour.late_minutes - best.late_minutes, dev),
            }
        )
        warnings += [f"{method}: {warning}" for warning in result.warnings]
    return {
        "name": name,
        "customers": problem.customers,
        "best_minutes": best.minutes,
        "best_late_minutes": best.late_minutes,
        "proven": bool(reference.optimal),
        "trials": trials,
        "warnings": warnings,
    }


def summarise(days: Sequence[DayResult]) -> list[MethodSummary]:
    """One row for each method. Every day has the same methods in the same order."""
    summaries = []
    for trials in zip(*(day["trials"] for day in days), strict=True):
        verdicts = [trial["verdict"] for trial in trials]
        summaries.append(
            MethodSummary(
                trials[0]["method"],
                dev_percent=Spread.of([trial["dev_percent"] for trial in trials]),
                dev_minutes=Spread.of([trial["dev_minutes"] for trial in trials]),
                seconds=Spread.of([trial["seconds"] for trial in trials]),
                ties=verdicts.count("tie"),
                new_bests=verdicts.count("new best"),
                within_a_minute=sum(abs(trial["dev_minutes"]) <= 1 and trial["verdict"] != "later" for trial in trials),
                later=verdicts.count("later"),
            )
        )
    return summaries


def _verdict(more_lateness: float, more_minutes: float) -> str:
    if abs(more_lateness) > LATE_TOLERANCE:
        return "later" if more_lateness > 0 else "new best"
    if abs(more_minutes) > TIE_MINUTES:
        return "worse" if more_minutes > 0 else "new best"
    return "tie"
