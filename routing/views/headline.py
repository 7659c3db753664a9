"""A run's result in plain words."""

import math
from dataclasses import dataclass

from routing.engine.clock import clock_with_day
from routing.models import Job, Run
from routing.models.scenario import TOLERANCE_MINUTES
from routing.services.comparison import Standing, standing_of
from routing.templatetags.ui import duration

# A smaller difference would read as "0 min".
_NOTICEABLE_MINUTES = 0.5


@dataclass(frozen=True)
class Headline:
    run: Run
    standing: Standing
    lead: str
    rest: str
    pending: str
    """What is still being worked out."""
    stopped: list[Job]


def headline_of(run: Run) -> Headline | None:
    standing, scenario = standing_of(run), run.scenario
    if standing is None or run.minutes is None or run.late_minutes is None:
        return None
    late = run.late_minutes > TOLERANCE_MINUTES
    clauses = [f"but {duration(run.late_minutes)} late in all"] if late else []
    if scenario.customer_count > 1 and scenario.baseline_minutes is not None:
        baseline = scenario.baseline_minutes, scenario.baseline_late_minutes or 0.0
        clauses.append(against_baseline(run.minutes, run.late_minutes, *baseline))
    if scenario.customer_count > 1 and standing.gap_percent is not None:
        clauses.append(against_bound(standing.gap_percent, standing.proven, late))
    jobs = {"the saving": scenario.baseline_job, "how much better a tour could be": scenario.bound_job}
    if scenario.customer_count < 2:
        jobs = {}
        clauses.append("by the only possible tour" if scenario.customer_count else "with no customer to visit")
    return Headline(
        run,
        standing,
        lead=f"Back at {clock_with_day(scenario.start + run.minutes)}",
        rest="".join(f", {clause}" for clause in clauses) + ".",
        pending=" and ".join(name for name, job in jobs.items() if job and job.active),
        stopped=[job for job in jobs.values() if job and job.state in (Job.State.FAILED, Job.State.CANCELLED)],
    )


def against_baseline(minutes: float, late_minutes: float, baseline_minutes: float, baseline_late: float) -> str:
    """Lateness comes first, so a quicker tour that is later at its stops is never called a saving."""
    saved, less_late = baseline_minutes - minutes, baseline_late - late_minutes
    back = f"{duration(abs(saved))} {'sooner' if saved > 0 else 'later'}" if abs(saved) >= _NOTICEABLE_MINUTES else ""
    if abs(less_late) <= TOLERANCE_MINUTES:
        return f"{back} than ignoring traffic" if back else "about the same as ignoring traffic"
    if late_minutes <= TOLERANCE_MINUTES:
        lateness = f"on time where ignoring traffic is {duration(baseline_late)} late"
    else:
        lateness = f"{duration(abs(less_late))} {'less' if less_late > 0 else 'more'} lateness than ignoring traffic"
    return f"{lateness} ({'and' if (saved > 0) == (less_late > 0) else 'though'} back {back})" if back else lateness


def against_bound(gap_percent: float, proven: bool, late: bool) -> str:
    if proven:
        return "proven to be the best possible"
    if late and not round(gap_percent, 4):
        return "and no tour that is as punctual is quicker"
    # Rounded up, so that "at most" stays true.
    gap = f"{math.ceil(round(gap_percent * 10, 6)) / 10:.1f}%"
    return f"at most {gap} from the {'quickest tour that is as punctual' if late else 'best possible'}"
