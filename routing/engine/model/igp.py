"""The travel-time model of Ichoua, Gendreau and Potvin: every arc has a length, and all share one stepwise speed."""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise


@dataclass(frozen=True)
class StepSpeeds:
    """The speed is `values[h]` from `times[h]` on. The first period has no beginning and the last no end."""

    times: tuple[float, ...]
    values: tuple[float, ...]

    def __post_init__(self) -> None:
        if not 0 < len(self.times) == len(self.values) or any(a >= b for a, b in pairwise(self.times)):
            raise ValueError("Each speed needs a time, and the times must increase.")
        if not all(value > 0 for value in self.values):
            raise ValueError("Speeds must be above 0.")

    def minutes(self, length: float, departure: float) -> float:
        """The paper's Algorithm 1: how long it takes to cover `length`."""
        period = max(bisect_right(self.times, departure) - 1, 0)
        time = departure
        arrival = time + length / self.values[period]
        while period + 1 < len(self.times) and arrival > self.times[period + 1]:
            length -= self.values[period] * (self.times[period + 1] - time)
            period += 1
            time = self.times[period]
            arrival = time + length / self.values[period]
        return arrival - departure
