"""The cells that say which pair and which departure a value is for. They repeat, so each is parsed once."""

from collections.abc import Iterable, Sequence

from routing.engine.errors import InputError
from routing.engine.place import DEPOT, Place
from routing.formats.cells import parse_moment
from routing.formats.findings import quoted, refusal
from routing.formats.ids import DEPOT_ID, FORMER_DEPOT, loose, parse_id, spellings
from routing.formats.limits import MAX_TABLE_SITES
from routing.formats.numbers import simple_number
from routing.formats.text import is_dash

_REMEMBERED = 100_000
_MOST_DEFERRED = 1_000_000


def site_id(cell: str) -> str:
    if is_dash(name := str(parse_id(cell))):
        raise InputError("The site's id is missing.")
    return name


class Sites(dict[str, int]):
    """Each cell's index in `ids`."""

    def __init__(self) -> None:
        self.ids: dict[str, int] = {}

    def __missing__(self, cell: str) -> int:
        name = site_id(cell)
        if name not in self.ids and len(self.ids) >= MAX_TABLE_SITES:
            raise refusal(f"The table has more than {MAX_TABLE_SITES:,} sites, which is the limit.")
        self[cell] = self.ids.setdefault(name, len(self.ids))
        return self[cell]

    def pair(self, origin: str, target: str) -> tuple[int, int]:
        if origin not in self:
            # So that the label of a row of totals is not kept as a site.
            site_id(target)
        return self[origin], self[target]


class Departures(dict[str, float]):
    """Each cell's minutes. One that needs the whole column is -1 - its index in `deferred`, until that is read."""

    def __init__(self) -> None:
        self.deferred: list[str] = []
        self.any_plain = False

    def __missing__(self, cell: str) -> float:
        if not cell.strip():
            raise InputError("The departure time is missing.")
        moment = parse_moment(cell) if ":" in cell or simple_number(cell) is None else None
        if moment and moment.minutes is not None and moment.days is None and moment.zone is None:
            self.any_plain = True
            if len(self) < _REMEMBERED + len(self.deferred):
                self[cell] = moment.minutes
            return moment.minutes
        if len(self.deferred) >= _MOST_DEFERRED:
            raise refusal(f"The table has more than {_MOST_DEFERRED:,} different departures. Write them as 08:30:00.")
        self.deferred.append(cell)
        self[cell] = -float(len(self.deferred))
        return self[cell]


def same_sites(ids: Sequence[str], pairs: Iterable[tuple[int, int]]) -> tuple[list[int], list[str]]:
    """For each id, the first that is the same site spelt otherwise. Two with a leg between them are two sites."""
    firsts: dict[str, int] = {}
    same = [firsts.setdefault(loose(name), k) for k, name in enumerate(ids)]
    if len(firsts) < len(ids):
        apart = {same[origin] for origin, target in pairs if origin != target and same[origin] == same[target]}
        same = [k if first in apart else first for k, first in enumerate(same)]
    notes = [
        f"{quoted(ids[k])} and {quoted(ids[first])} are read as one site." for k, first in enumerate(same) if k != first
    ]
    return same, notes


def respell(ids: Sequence[str], known: Sequence[Place], depot: str | None) -> list[str]:
    """The ids as the known places spell them, with the depot's as `depot`."""
    depot = depot or next((place.extra.get(DEPOT_ID) for place in known if place.id == DEPOT), None)
    names = spellings(ids, [DEPOT, *(place.id for place in known)])
    if depot and (own := spellings([depot], ids).get(depot)) and names.get(own) != DEPOT:
        names = {name: FORMER_DEPOT if to == DEPOT else to for name, to in names.items()} | {own: DEPOT}
    return [names.get(name, name) for name in ids]
