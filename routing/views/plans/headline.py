"""A run's result in plain words."""

from dataclasses import dataclass

from routing.engine.model.clock import clock_with_day
from routing.engine.route.rank import LATE_TOLERANCE, Rank
from routing.engine.route.verdict import against_bound
from routing.formats.results.wording import counted
from routing.models import Job, Run
from routing.services.research.comparison import Standing, standing_of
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
    more: str = ""
    """The comparisons of a plan that is late or leaves customers out, which one sentence could not hold."""
    better_minutes: float | None = None
    """Of a tour that the bound came upon, while no run is as good."""


def headline_of(run: Run) -> Headline | None:
    standing, scenario = standing_of(run), run.scenario
    if standing is None or run.minutes is None or run.late_minutes is None:
        return None
    late = run.late_minutes > LATE_TOLERANCE
    faults = [f"{counted(len(run.unserved), 'customer')} unserved"] if run.unserved else []
    faults += [f"{duration(run.late_minutes)} late in all"] if late else []
    jobs = {"the saving": scenario.baseline_job, "how much better a tour could be": scenario.bound_job}
    saving = bound = ""
    if scenario.customer_count < 2:
        jobs = {}
    else:
        saving = _saving(run)
        bound = "" if standing.gap_percent is None else against_bound(standing.gap_percent, standing.proven, late)
    clauses, sentences = [saving, bound], []
    if faults:
        clauses = [f"but {' and '.join(faults)}"]
        sentences = [saving, bound.removeprefix("and ") if bound.startswith("and ") else bound and f"this is {bound}"]
    if scenario.customer_count < 2 and not run.is_fleet:
        clauses.append("by the only possible tour" if scenario.customer_count else "with no customer to visit")
    better = scenario.better_tour
    is_better = better and Rank.of(better["minutes"] + _NOTICEABLE_MINUTES, better["late_minutes"]) < standing.best.rank
    return Headline(
        run,
        standing,
        lead=_lead(run),
        rest="".join(f", {clause}" for clause in clauses if clause) + ".",
        pending=" and ".join(name for name, job in jobs.items() if job and job.active),
        stopped=[job for job in jobs.values() if job and job.state in (Job.State.FAILED, Job.State.CANCELLED)],
        more=" ".join(f"{sentence[0].upper()}{sentence[1:]}." for sentence in sentences if sentence),
        better_minutes=better["minutes"] if better and is_better else None,
    )


def against_baseline(minutes: float, late_minutes: float, baseline_minutes: float, baseline_late: float) -> str:
    """A clause for a tour that is on time, and a sentence for a late one.

    Lateness comes first, so a quicker tour that is later at its stops is never called a saving.
    """
    saved = baseline_minutes - minutes
    noticeable, apart = abs(saved) >= _NOTICEABLE_MINUTES, duration(abs(saved))
    if late_minutes > LATE_TOLERANCE:
        back = f", back {apart} {'later' if saved > 0 else 'sooner'}" if noticeable else ""
        return f"a tour that ignores traffic would be {_how_late(baseline_late, late_minutes)}{back}"
    back = f"{apart} {'sooner' if saved > 0 else 'later'}" if noticeable else ""
    if baseline_late <= LATE_TOLERANCE:
        return f"{back} than ignoring traffic" if back else "about the same as ignoring traffic"
    lateness = f"on time where ignoring traffic is {duration(baseline_late)} late"
    return f"{lateness} ({'and' if saved > 0 else 'though'} back {back})" if back else lateness


def against_fleet_baseline(own: Rank, baseline: Rank) -> str:
    """Names the first figure of the ranking in which the two differ. A sentence for a plan with a fault."""
    faulty = bool(own.unserved) or own.late_minutes > LATE_TOLERANCE
    if own.unserved != baseline.unserved:
        count = len(baseline.unserved)
        if not faulty:
            return f"serving everyone where ignoring traffic leaves {count} out"
        others = "as many out, of other priorities" if count == len(own.unserved) else f"{count or 'nobody'} out"
        return f"a plan that ignores traffic would leave {others}"
    if max(own.late_minutes, baseline.late_minutes) > LATE_TOLERANCE:
        if faulty:
            return f"a plan that ignores traffic would be {_how_late(baseline.late_minutes, own.late_minutes)}"
        return f"on time where ignoring traffic is {duration(baseline.late_minutes)} late"
    saved, what = baseline.longest_minutes - own.longest_minutes, "for the longest tour"
    if abs(saved) < _NOTICEABLE_MINUTES and own.cost:
        cheaper = round(baseline.cost - own.cost, 2)
        apart = f"{abs(cheaper):,.2f} {'less' if cheaper > 0 else 'more'} than" if cheaper else "the same as"
        return f"{'it costs' if faulty else 'costing'} {apart} ignoring traffic"
    if abs(saved) < _NOTICEABLE_MINUTES:
        saved, what = baseline.minutes - own.minutes, "in all"
    clause = f"{duration(abs(saved))} {'less' if saved > 0 else 'more'} {what} than ignoring traffic"
    clause = clause if abs(saved) >= _NOTICEABLE_MINUTES else "about the same as ignoring traffic"
    return f"it takes {clause}" if faulty else clause


def _lead(run: Run) -> str:
    if run.back_at is None or not run.vans_out:
        return "No van goes out"
    if not run.is_fleet:
        return f"Back at {clock_with_day(run.back_at)}"
    lead = f"{counted(run.vans_out, 'van')}, done by {clock_with_day(run.back_at)}"
    return f"{lead}, for {run.cost:,.2f}" if run.cost else lead


def _saving(run: Run) -> str:
    scenario = run.scenario
    if scenario.baseline_rank and run.vans_out:
        unserved, *figures = scenario.baseline_rank
        return against_fleet_baseline(run.rank, Rank(tuple(unserved), *figures))
    if scenario.baseline_minutes is None or run.is_fleet:
        return ""
    baseline = scenario.baseline_minutes, scenario.baseline_late_minutes or 0.0
    return against_baseline(run.minutes or 0.0, run.late_minutes or 0.0, *baseline)


def _how_late(baseline_late: float, late_minutes: float) -> str:
    if baseline_late <= LATE_TOLERANCE:
        return "on time"
    same = duration(baseline_late) == duration(late_minutes)
    return "about as late" if same else f"{duration(baseline_late)} late"
