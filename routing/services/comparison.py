"""Ranking runs. Only the runs of one scenario solve the same problem, so only they are ranked together."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import OuterRef, Subquery

from routing.engine.errors import InputError
from routing.engine.experiment import TIE_MINUTES
from routing.engine.methods import METHODS
from routing.engine.result import PROOF_MINUTES
from routing.models import CustomerList, Job, Run, Scenario
from routing.models.scenario import TOLERANCE_MINUTES
from routing.services.lists import day_places
from routing.services.runs import comparable_methods
from routing.services.scenarios import fingerprint
from routing.services.training import model_for


class Score(NamedTuple):
    """A solved run's figures. The smallest is the best run; of equals, the earliest."""

    late_minutes: float
    minutes: float
    pk: int
    name: str
    lower_bound: float | None
    optimal: bool

    def ties(self, other: "Score") -> bool:
        return max(abs(self.late_minutes - other.late_minutes), abs(self.minutes - other.minutes)) <= TIE_MINUTES


@dataclass(frozen=True)
class Standing:
    """How a run stands among all the runs of its scenario."""

    best: Score
    """The best known tour, BK."""
    dev_minutes: float
    dev_percent: float
    more_late_minutes: float
    """Its lateness beyond the best known tour's. Above 0, it ranks lower however short it is."""
    is_best: bool
    new_best: bool
    """It is the best known tour, and beat the runs before it."""
    bound: float | None
    gap_percent: float | None
    proven: bool


class Ranking:
    def __init__(self, scenario: Scenario, scores: Iterable[Score]) -> None:
        self.scenario = scenario
        self.scores = {score.pk: score for score in scores}
        self.best = min(self.scores.values(), default=None)
        self._proofs = [score for score in self.scores.values() if score.lower_bound is not None or score.optimal]

    def standing(self, run: Run) -> Standing | None:
        """None until the run is solved."""
        score, best = self.scores.get(run.pk), self.best
        if score is None or best is None or not run.solved:
            return None
        dev = score.minutes - best.minutes
        bound = self._bound(score)
        return Standing(
            best=best,
            dev_minutes=dev,
            dev_percent=100 * dev / best.minutes if best.minutes else 0.0,
            more_late_minutes=score.late_minutes - best.late_minutes,
            is_best=score.ties(best),
            new_best=score == best and self._beat_earlier_runs(score),
            bound=bound,
            gap_percent=None if bound is None else 100 * (1 - bound / score.minutes) if score.minutes else 0.0,
            proven=self._proven(score, bound),
        )

    def _bound(self, score: Score) -> float | None:
        """A bound that any run proved holds for every tour that is at most as late as that run's."""
        known = [self.scenario.bound_for(score.late_minutes)] + [
            other.minutes if other.optimal else other.lower_bound
            for other in self._proofs
            if score.late_minutes <= other.late_minutes + TOLERANCE_MINUTES
        ]
        return max((min(bound, score.minutes) for bound in known if bound is not None), default=None)

    def _proven(self, score: Score, bound: float | None) -> bool:
        # Meeting the bound proves nothing about a late tour: a more punctual one may exist.
        least_late = max((other.late_minutes for other in self._proofs if other.optimal), default=0.0)
        punctual = score.late_minutes <= least_late + TOLERANCE_MINUTES
        return punctual and bound is not None and score.minutes <= bound + PROOF_MINUTES

    def _beat_earlier_runs(self, score: Score) -> bool:
        earlier = min((other for other in self.scores.values() if other.pk < score.pk), default=None)
        return earlier is not None and not score.ties(earlier)


def rankings(scenarios: Iterable[Scenario]) -> dict[int, Ranking]:
    """By scenario id, in one query."""
    by_id = {scenario.pk: scenario for scenario in scenarios}
    scores: dict[int, list[Score]] = {pk: [] for pk in by_id}
    for pk, *figures in Run.objects.solved().filter(scenario__in=by_id).values_list("scenario", *Score._fields):
        scores[pk].append(Score(*figures))
    return {pk: Ranking(scenario, scores[pk]) for pk, scenario in by_id.items()}


def standing_of(run: Run) -> Standing | None:
    return rankings([run.scenario])[run.scenario_id].standing(run)


def best_runs(lists: Iterable[CustomerList]) -> dict[int, Run]:
    """By list id, the best run of the scenario that was planned last."""
    latest = Run.objects.solved().filter(customer_list=OuterRef("pk")).order_by("-id").values("scenario")[:1]
    scenarios = CustomerList.objects.filter(pk__in=[each.pk for each in lists]).values(latest=Subquery(latest))
    # Of equals the newest, which has the latest names and notes.
    ranked = Run.objects.solved().order_by("late_minutes", "minutes", "-id")
    best = ranked.filter(scenario=OuterRef("pk")).values("pk")[:1]
    chosen = Scenario.objects.filter(pk__in=scenarios).values(best=Subquery(best))
    runs = Run.objects.light().select_related("scenario__traffic").defer("scenario__traffic__settings")
    return {run.customer_list_id: run for run in runs.filter(pk__in=chosen)}


def methods_still_to_run(scenario: Scenario) -> list[str]:
    """The comparable methods that have no run with their default settings, finished or under way."""
    model = model_for(scenario)
    plain = scenario.runs.filter(time_limit=None, iterations=None, initial__isnull=True, fit="fast")
    done = set(plain.filter(job__state__in=[*Job.ACTIVE, Job.State.DONE]).values_list("method", "model"))
    return [
        name
        for name in comparable_methods(scenario)
        if (name, model.pk if model and METHODS[name].needs_model else None) not in done
    ]


def is_current(scenario: Scenario) -> bool:
    """Whether the list's customers and the profile's travel times are still those of the scenario."""
    traffic = scenario.traffic
    try:
        places = day_places(scenario.customer_list)
    except InputError:
        return False
    same_traffic = traffic.profile.traffic_id == traffic.pk
    return same_traffic and fingerprint(traffic, places, scenario.start) == scenario.fingerprint


def is_outdated(run: Run) -> bool:
    """Names and notes count too, because the driver reads them."""
    if not is_current(run.scenario):
        return True
    planned = {place.id: place for place in run.places()}
    return any(place != planned[place.id] for place in day_places(run.customer_list))
