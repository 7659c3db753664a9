"""A list as it was understood, for the planner to check before anything is saved."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from routing.addresses.match import AddressMatch
from routing.engine.model.place import Place
from routing.formats.columns.headings import EXTRA, IGNORED
from routing.formats.fields.field import labels_of
from routing.formats.fields.places import DECLARED_FOR_PLACE
from routing.formats.findings import Finding

_SAMPLES = 3
PLACE_FIELDS = labels_of(DECLARED_FOR_PLACE) | {EXTRA: "Keep for the driver", IGNORED: "Leave out"}
"""What a column of a list can be, with its label."""


@dataclass(frozen=True)
class Column:
    heading: str
    """Distinct within the file: the key of `ReadOptions.columns`."""
    field: str
    samples: tuple[str, ...] = ()
    part_of_address: bool = False

    @property
    def used_as(self) -> str | None:
        if self.field in (EXTRA, IGNORED):
            return "part of the address" if self.part_of_address else None
        return self.field


@dataclass(frozen=True)
class Unplaced:
    """A row with no coordinates that names no known site."""

    row: int
    id: str
    name: str
    address: str


def columns_of(
    headings: Sequence[str], given: Sequence[str], fields: Sequence[str], cells: Sequence[Sequence[str]]
) -> list[Column]:
    """Those that have a heading `given` in the file, or any cell."""
    return [
        Column(heading, field, tuple(map(str, islice(filter(None, column), _SAMPLES))))
        for heading, written, field, column in zip(headings, given, fields, cells, strict=True)
        if written or any(column)
    ]


class Reading:
    """What the previews of all kinds of file have in common."""

    columns: list[Column]
    findings: list[Finding]

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "warning"]

    @property
    def ok(self) -> bool:
        return not self.errors

    @property
    def columns_used(self) -> str:
        """One line that says which columns were used as what, and which were not."""
        used = [
            column.heading if column.heading == column.used_as else f"{column.heading} as {column.used_as}"
            for column in self.columns
            if column.used_as
        ]
        line = f"Columns used: {', '.join(used) or 'none'}."
        kept = self.for_the_driver
        for label, headings in (("Kept for the driver", kept), ("Not used", [h for h in self.unused if h not in kept])):
            line += f" {label}: {', '.join(headings)}." if headings else ""
        return "".join(letter if letter.isprintable() else " " for letter in line)

    @property
    def for_the_driver(self) -> list[str]:
        return []

    @property
    def unused(self) -> list[str]:
        """The headings of the columns that planning takes no account of."""
        return [column.heading for column in self.columns if not column.used_as]


@dataclass(frozen=True)
class Preview(Reading):
    places: list[Place] = field(default_factory=list)
    """The depot first, if there is one. A cell with an error is left blank, so the rest can be shown."""
    rows: list[int] = field(default_factory=list)
    """The file's row of each place, or 0 for a depot that only the options give."""
    columns: list[Column] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    unplaced: list[Unplaced] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    """A workbook's sheets."""
    sheet: str | None = None
    encoding: str | None = None
    header_row: int | None = None
    matches: dict[int, AddressMatch] = field(default_factory=dict)
    """By row, for the rows whose address was looked for."""
    looks_like: str | None = None
    """One of `kinds`, for a file that is no list."""
    pickup_ends: frozenset[str] = frozenset()
    """The ids of a courier's pickups. Each shares its delivery's row, but not that row's match or given position."""

    @property
    def for_the_driver(self) -> list[str]:
        return [column.heading for column in self.columns if column.field == EXTRA and not column.used_as]
