from dataclasses import dataclass

from routing.engine.errors import InputError
from routing.engine.travel_times import TravelTimes


@dataclass(frozen=True)
class TravelTable:
    """Measured travel times between named sites: row `k` of `times` is `ids[k]`. Pairs may be missing."""

    ids: tuple[str, ...]
    times: TravelTimes

    def __post_init__(self) -> None:
        if not len(set(self.ids)) == len(self.ids) == self.times.size:
            raise InputError("A travel-time table needs one distinct id for each site.")
