"""Which field each column holds, for every kind of file.

A column claims a field by the planner's choice or by its heading, and a weak heading needs cells that fit. The best
claim gets the field. What is said of the other claims, and of the columns that are left, is up to each kind's `Rules`.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from routing.formats.columns.evidence import Evidence
from routing.formats.columns.headings import EXTRA, IGNORED, Meaning, Vocabulary, chosen
from routing.formats.findings import Answer, Finding, quoted
from routing.formats.limits import MAX_KINDS_OF_LOAD, MAX_SKILLS_IN_A_CELL
from routing.formats.options import ReadOptions
from routing.formats.values.text import is_dash


class FileColumn(NamedTuple):
    position: int
    heading: str
    cells: Sequence[str] = ()
    """Those that are not blank. A file that is too large to hold gives none."""
    unit: str | None = None


class Basis(IntEnum):
    """What a claim rests on, the best first."""

    CHOICE = 0
    OUR_HEADING = 1
    KNOWN_IDS = 2
    OTHER_HEADING = 3
    WEAK_HEADING = 4

    @classmethod
    def of(cls, meaning: Meaning) -> Basis:
        return cls.WEAK_HEADING if meaning.weak else cls.OTHER_HEADING if meaning.rank else cls.OUR_HEADING


class Claim(NamedTuple):
    """Of two claims to a field, the lower gets it."""

    empty: bool
    basis: Basis
    rank: int
    column: FileColumn
    field: str


class Doubt(NamedTuple):
    """Why a column that is not used may matter, and the fields to offer for it."""

    message: str
    fields: Sequence[str] = ()


@dataclass(frozen=True)
class Rules:
    """What sets one kind of file apart."""

    vocabulary: Vocabulary
    meaning: Callable[[FileColumn], Meaning | None]
    labels: Mapping[str, str] = field(default_factory=dict)
    evidence: Mapping[str, Evidence] = field(default_factory=dict)
    """By field, what the cells under a weak heading must show. Any will do for a field that is not here."""
    basis: Callable[[FileColumn, Meaning], Basis] = lambda column, meaning: Basis.of(meaning)
    mistaken: Callable[[Claim, Sequence[Claim]], bool] = lambda claim, claims: False
    """Whether the other claims show that a heading means something else."""
    reorder: Callable[[list[Claim]], list[Claim]] = list
    """Takes and gives the claims with the best first."""
    fills: Callable[[str, str], set[str]] = lambda name, heading: {name}
    """What a field under a heading fills in. No two columns may fill the same."""
    rivalry: Callable[[Claim, Claim], list[Finding]] | None = None
    """What to say of a field's holder and a claim that lost. Without it, the loser is one more unused column."""
    doubt: Callable[[FileColumn, Collection[str]], Doubt | None] = lambda column, filled: None
    """Judges an unused column that has cells, given what the other columns fill."""


@dataclass
class ColumnMatch:
    fields: list[str]
    """Of each column."""
    picked: dict[int, str]
    """The planner's choices, by position."""
    findings: list[Finding]
    holders: dict[str, Claim] = field(default_factory=dict)
    """By what each fills."""

    def positions(self) -> dict[str, int]:
        return {claim.field: claim.column.position for claim in self.holders.values()}


def file_columns(
    headings: Sequence[str], cells: Sequence[Sequence[str]] = (), units: Sequence[str | None] = ()
) -> list[FileColumn]:
    filled = [[cell for cell in column if not is_dash(cell)] for column in cells]
    return [
        FileColumn(k, heading, filled[k] if cells else (), units[k] if units else None)
        for k, heading in enumerate(headings)
    ]


def match_columns(rules: Rules, columns: Sequence[FileColumn], options: ReadOptions) -> ColumnMatch:
    headings = [column.heading for column in columns]
    picked = chosen(headings, options.columns)
    left_out = IGNORED if IGNORED in rules.vocabulary.fields else EXTRA
    fields = [left_out if picked.get(k) == IGNORED else EXTRA for k in range(len(columns))]
    match = ColumnMatch(fields, picked, rules.vocabulary.check(headings, options.columns))
    claims = [claim for column in columns if (claim := _claim(rules, column, picked.get(column.position)))]
    claims = [claim for claim in claims if claim.basis == Basis.CHOICE or not rules.mistaken(claim, claims)]
    for claim in rules.reorder(sorted(claims)):
        filled = sorted(rules.fills(claim.field, claim.column.heading))
        holder = next((match.holders[name] for name in filled if name in match.holders), None)
        if holder is None:
            fields[claim.column.position] = claim.field
            match.holders |= dict.fromkeys(filled, claim)
        elif rules.rivalry:
            match.findings += rules.rivalry(holder, claim)
    judged = {*picked, *(claim.column.position for claim in claims if rules.rivalry)}
    for column in columns:
        unused = fields[column.position] == EXTRA and column.position not in judged
        if unused and column.cells and (doubt := rules.doubt(column, match.holders)):
            match.findings.append(not_used(column.heading, doubt, rules.labels))
    return match


def _claim(rules: Rules, column: FileColumn, choice: str | None) -> Claim | None:
    if choice:
        is_field = choice in rules.vocabulary.fields and choice not in (EXTRA, IGNORED)
        return Claim(False, Basis.CHOICE, 0, column, choice) if is_field else None
    if not (meaning := rules.meaning(column)):
        return None
    fit = meaning.evidence or rules.evidence.get(meaning.field)
    if meaning.weak and fit and not fit(column.cells):
        return None
    return Claim(not column.cells, rules.basis(column, meaning), meaning.rank, column, meaning.field)


def not_used(heading: str, doubt: Doubt, labels: Mapping[str, str]) -> Finding:
    answers = tuple(Answer(_label(name, labels), "columns", {heading: name}) for name in (*doubt.fields, EXTRA))
    return Finding(doubt.message, None, heading, "warning", "columns", answers)


def _label(choice: str, labels: Mapping[str, str]) -> str:
    name, _, skill = choice.partition(":")
    return f"Yes needs a van with {quoted(skill)}" if skill else labels[name]


def too_many(headings: Sequence[str], fields: Sequence[str]) -> list[Finding]:
    """Every van and every stop holds a value for each such column."""
    limits = dict.fromkeys(("load", "pickup", "capacity"), MAX_KINDS_OF_LOAD) | {"skill": MAX_SKILLS_IN_A_CELL}
    findings = []
    for name, limit in limits.items():
        if len(same := [heading for heading, field in zip(headings, fields, strict=True) if field == name]) > limit:
            message = f"There are {len(same)} columns that each give a {name}. The limit is {limit}."
            findings.append(Finding(message, None, same[limit], option="columns"))
    return findings


def which_of(holder: Claim, rival: Claim, message: str | None = None) -> Finding:
    """Asks which of two columns to use."""
    answers = tuple(
        Answer(f"Use {one.column.heading}", "columns", {one.column.heading: one.field, other.column.heading: EXTRA})
        for one, other in ((holder, rival), (rival, holder))
    )
    message = message or f"This column and {quoted(holder.column.heading)} could both be {rival.field}."
    return Finding(message, None, rival.column.heading, option="columns", choices=answers)


def which_is(name: str, spare: Sequence[str], usual: str, row: int) -> Finding:
    """Asks which of the `spare` headings is a field that is missing. `usual` are the headings that would do."""
    answers = tuple(Answer(f"It is {heading}", "columns", {heading: name}) for heading in spare)
    message = f"No column is {quoted(name)}. The headings should be {usual}"
    return Finding(message, row or None, option="columns", choices=answers)
