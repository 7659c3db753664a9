"""How many tours to anneal, for how long at a time and how hot. `share` is the part of the budget that is used."""

from math import sqrt

import numpy as np

from routing.engine.model.problem import Problem
from routing.engine.search.day import TourDay
from routing.engine.search.state import Acceptance

POLISH_FROM = 0.96

_MOST_TOURS = 150
# Past this many tours, a larger budget goes half to more tours and half to longer turns.
_AMPLE_TOURS = 30
_TURNS = 20
_SHORTEST_TURN, _LONGEST_TURN_SECONDS = 20, 0.05
# Temperatures are in typical legs. Windows raise the ridges between good tours.
_HOT, _HOT_WITH_WINDOWS, _COLD = 0.4, 3.0, 0.05
_FIRST_PENALTY, _LAST_PENALTY = 1.0, 10.0
_FEW_LATE_STOPS = 5
_STRICTER, _STRICTEST = 1.3, 1000.0
_REBATE = 0.05


def iterations_per_second(problem: Problem) -> float:
    """A rough guess, which only sizes the population and the turns. Limits are kept by the clock."""
    microseconds = 14 + 0.2 * problem.size if problem.has_windows else 6 + 0.025 * problem.size
    return 1e6 / microseconds


class AnnealingSchedule:
    def __init__(self, problem: Problem, day: TourDay, minutes: float, iterations: float) -> None:
        affordable = iterations / problem.size / (20 if day.has_windows else 10)
        self.tours = int(np.clip(min(affordable, sqrt(_AMPLE_TOURS * affordable)), 1, _MOST_TOURS))
        longest = _LONGEST_TURN_SECONDS * iterations_per_second(problem)
        self.turn = int(np.clip(iterations / self.tours / _TURNS, _SHORTEST_TURN, longest))
        """The iterations that one tour gets at a time."""
        self._hot = _HOT_WITH_WINDOWS if day.has_windows else _HOT
        self._leg = _typical_leg(day, minutes)
        self._strictness = 1.0

    def tours_at(self, share: float) -> int:
        return max(1, round(self.tours ** (1 - share)))

    def acceptance_at(self, share: float, late_stops: int) -> Acceptance:
        # Where many stops are late each delay counts many times, which at the full penalty would freeze the search.
        penalty = _between(_FIRST_PENALTY, _LAST_PENALTY, share) / (1 + 0.4 * late_stops)
        return Acceptance(
            temperature=self._leg * _between(self._hot, _COLD, share),
            penalty=penalty * (self._strictness if late_stops <= _FEW_LATE_STOPS else 1.0),
            rebate=_REBATE * (1 - share),
            leg=self._leg,
        )

    def polish(self) -> Acceptance:
        """Accept only what is better by the true ranking."""
        return Acceptance(temperature=0.0, penalty=1e6, rebate=1e-4, leg=self._leg)

    def adjust_penalty(self, lateness_pays: bool) -> None:
        self._strictness = min(max(self._strictness * _STRICTER ** (1 if lateness_pays else -1), 1.0), _STRICTEST)


def _typical_leg(day: TourDay, minutes: float) -> float:
    """Minutes to a place's nearest few neighbours, passing over those at the same address."""
    near = np.take_along_axis(day.usual, day.neighbours, 1)
    elsewhere = near > 0
    nearest = near[elsewhere & (elsewhere.cumsum(axis=1) <= 3)]
    return float(nearest.mean()) if len(nearest) else max(0.1 * minutes / len(near), 1e-6)


def _between(first: float, last: float, share: float) -> float:
    return first * (last / first) ** share
