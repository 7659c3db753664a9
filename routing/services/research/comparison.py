"""Ranking runs. Only the runs of one scenario solve the same problem, so only they are ranked together."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from routing.engine.errors import InputError
from routing.engine.experiment import TIE_MINUTES
from routing.engine.methods import METHODS
from routing.engine.result import PROOF_MINUTES
from routing.engine.route.rank import LATE_TOLERANCE, Rank
from routing.models import CustomerList, Job, Run, Scenario
from routing.models.run import RANK_FIELDS, rank_of
from routing.services.cities.vehicles import day_of
from routing.services.plans.runs import comparable_methods
from routing.services.plans.scenarios import fingerprint
from routing.services.research.training import model_for


class Score(NamedTuple):
    """A solved run's figures."""

    late_minutes: float
    minutes: float
    pk: int
    name: str
    lower_bound: float | None
    optimal: bool
    unserved_priorities: Sequence[float] = ()
    longest_minutes: float = 0.0
    fixed_minutes: float = 0.0
    ranking: Sequence[Any] | None = None

    @property
    def rank(self) -> Rank:
        return rank_of(*(getattr(self, name) for name in RANK_FIELDS))

    @property
    def cost(self) -> float:
        """The tours' minutes, and the fixed minutes of the vans that go out."""
        return self.minutes + self.fixed_minutes

    def ties(self, other: Score) -> bool:
        (unserved, *figures), (other_unserved, *others) = self.rank[:5], other.rank[:5]
        close = all(abs(own - theirs) <= TIE_MINUTES for own, theirs in zip(figures, others, strict=True))
        return close and unserved == other_unserved


def _percent_above(score: Score, best: Score) -> float:
    """In money on a day that is ranked by that, and otherwise in minutes."""
    own, least = (score.rank.cost, best.rank.cost) if best.rank.cost else (score.cost, best.cost)
    return 100 * (own - least) / least if least else 0.0


def _best(scores: Iterable[Score]) -> Score | None:
    """Of equals, the earliest."""
    return min(scores, key=lambda score: (score.rank, score.pk), default=None)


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
        self.best = _best(self.scores.values())
        self._proofs = [score for score in self.scores.values() if score.lower_bound is not None or score.optimal]

    def standing(self, run: Run) -> Standing | None:
        """None until the run is solved."""
        score, best = self.scores.get(run.pk), self.best
        if score is None or best is None or not run.solved:
            return None
        dev = score.cost - best.cost
        bound = self._bound(score)
        return Standing(
            best=best,
            dev_minutes=dev,
            dev_percent=_percent_above(score, best),
            more_late_minutes=score.late_minutes - best.late_minutes,
            is_best=score.ties(best),
            new_best=score == best and self._beat_earlier_runs(score),
            bound=bound,
            gap_percent=None if bound is None else 100 * (1 - bound / score.minutes) if score.minutes else 0.0,
            proven=self._proven(score, bound),
        )

    def _bound(self, score: Score) -> float | None:
        """A bound that any run proved holds for every tour that is at most as late as that run's."""
        if score.unserved_priorities:
            return None
        known = [self.scenario.bound_for(score.late_minutes)] + [
            other.minutes if other.optimal else other.lower_bound
            for other in self._proofs
            if score.late_minutes <= other.late_minutes + LATE_TOLERANCE
        ]
        return max((min(bound, score.minutes) for bound in known if bound is not None), default=None)

    def _proven(self, score: Score, bound: float | None) -> bool:
        # Meeting the bound proves nothing about a late tour: a more punctual one may exist.
        least_late = max((other.late_minutes for other in self._proofs if other.optimal), default=0.0)
        punctual = score.late_minutes <= least_late + LATE_TOLERANCE
        return punctual and bound is not None and score.minutes <= bound + PROOF_MINUTES

    def _beat_earlier_runs(self, score: Score) -> bool:
        earlier = _best(other for other in self.scores.values() if other.pk < score.pk)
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


def best_run(customer_list: CustomerList) -> Run | None:
    """Of the scenario that was planned last. Of equals the newest, which has the latest names and notes."""
    solved = Run.objects.light().solved().filter(customer_list=customer_list)
    return min(solved.filter(scenario__in=solved.values("scenario")[:1]), key=lambda run: run.rank, default=None)


def methods_still_to_run(scenario: Scenario) -> list[str]:
    """The comparable methods that have no run with their default settings, finished or under way."""
    model = model_for(scenario)
    plain = scenario.runs.filter(time_limit=None, iterations=None, initial__isnull=True, fit="fast", buffer=0)
    done = set(plain.filter(job__state__in=[*Job.ACTIVE, Job.State.DONE]).values_list("method", "model"))
    return [
        name
        for name in comparable_methods(scenario)
        if (name, model.pk if model and METHODS[name].needs_model else None) not in done
    ]


def is_current(scenario: Scenario) -> bool:
    """Whether the list's customers and vans and the profile's travel times are still those of the scenario."""
    traffic = scenario.traffic
    try:
        places, fleet = day_of(scenario.customer_list)
    except InputError:
        return False
    same_traffic = traffic.profile.traffic_id == traffic.pk
    return same_traffic and fingerprint(traffic, places, scenario.start, fleet) == scenario.fingerprint
