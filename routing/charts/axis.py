import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass

from routing.engine.model.clock import DAY, clock_with_day

# As many labels as fit side by side on a phone.
_MOST_STEPS = 5
_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720)


@dataclass(frozen=True)
class Axis:
    label: str
    clock: bool = False
    """The values are minutes since midnight."""
    from_zero: bool = False
    log: bool = False
    whole: bool = False
    """The values are counts."""
    weeks: bool = False
    """Each value is a `week_number`."""

    def text(self, value: float) -> str:
        if self.clock:
            return clock_with_day(value)
        if self.weeks:
            return f"{datetime.date.fromordinal(7 * round(value) + 1):%-d %b}"
        return f"{value:,.0f}" if abs(value) >= 10_000 else f"{round(value, 9) + 0.0:.5g}"


def week_number(monday: datetime.date) -> int:
    """Counted on from the year 1, which began on a Monday."""
    return monday.toordinal() // 7


class Scale:
    """Places values from 0 to 100 along an axis. With `rounded`, it begins and ends on a tick."""

    def __init__(self, axis: Axis, values: Sequence[float], rounded: bool) -> None:
        self.axis = axis
        positions = [self._position(value) for value in values] + ([0.0] if axis.from_zero else [])
        self.low, self.high = min(positions), max(positions)
        if self.high - self.low < 1e-9:
            self.low, self.high = self.low - (0 if self.low == 0 else 1), self.high + 1
        self.step = self._round_step((self.high - self.low) / _MOST_STEPS)
        if rounded or axis.log:
            self.low = math.floor(self.low / self.step) * self.step
            self.high = math.ceil(self.high / self.step) * self.step

    def percent(self, value: float) -> float:
        return 100 * (self._position(value) - self.low) / (self.high - self.low)

    def ticks(self) -> list[float]:
        steps = range(math.ceil(self.low / self.step - 1e-9), math.floor(self.high / self.step + 1e-9) + 1)
        return [10 ** (k * self.step) if self.axis.log else k * self.step for k in steps]

    def _position(self, value: float) -> float:
        return math.log10(max(value, 1e-3)) if self.axis.log else value

    def _round_step(self, least: float) -> float:
        if self.axis.log:
            return math.ceil(least)
        if self.axis.clock:
            return next((step for step in _CLOCK_STEPS if step >= least), DAY * math.ceil(least / DAY))
        least = max(least, 1) if self.axis.whole else least
        power = 10.0 ** math.floor(math.log10(least))
        return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
