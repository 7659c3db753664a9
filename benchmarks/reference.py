"""Finding and reading the reference cases, which are kept beside the checkout and not shipped."""

import argparse
import csv
import os
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.route.timing import Tour
from routing.formats.lists.reading import read_places
from routing.formats.tables.travel_table import read_travel_table
from routing.formats.values.clock_cell import parse_clock
from routing.traffic.table import TableSource

DATA = Path(os.environ.get("TDTSP_SHARED", Path(__file__).resolve().parents[2] / "shared")) / "data"


@dataclass(frozen=True)
class Case:
    """A day with its best known tour: one row of a `cases.csv`."""

    name: str
    customers: Path
    travel_times: Path
    start: float
    best_minutes: float
    best_is: str
    """`optimal`, `published` or `found`."""

    @property
    def folder(self) -> str:
        return self.name.partition("/")[0]

    def problem(self) -> Problem:
        return read_problem(self.customers, self.travel_times, self.start)

    def deviation(self, tour: Tour) -> float:
        """Per cent above the best known tour."""
        return 100 * (tour.minutes / self.best_minutes - 1)


def add_data_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data", type=Path, default=DATA, help="the reference data folder (default ../shared/data)")


def cases(data: Path = DATA, match: str = "") -> list[Case]:
    """The cases whose name contains `match`. Exits, saying why, when there is none."""
    indexes = sorted(data.glob("*/cases.csv"))
    if not indexes:
        raise SystemExit(f"There is no reference data (*/cases.csv) in {data}. Give its folder with --data.")
    found = [
        Case(
            row["case"],
            index.parent / row["customers"],
            index.parent / row["travel_times"],
            parse_clock(row["start"]),
            float(row["best_minutes"]),
            row["best_is"],
        )
        for index in indexes
        for row in csv.DictReader(index.read_text(encoding="utf-8").splitlines())
        if match in row["case"]
    ]
    if not found:
        raise SystemExit(f"No reference case in {data} has {match!r} in its name.")
    return found


def read_problem(places_file: Path, travel_times: Path, start: float) -> Problem:
    """A day, or all of a city's sites, read as the product reads them."""
    places: list[Place] = read_places(places_file.read_bytes(), places_file.name)[0]
    return Problem(places, _source(travel_times).travel(places).times, start)


@lru_cache(maxsize=4)
def _source(path: Path) -> TableSource:
    return TableSource(read_travel_table(path.read_bytes(), path.name)[0])
