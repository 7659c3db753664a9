"""What a declaration says."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from enum import Enum, auto
from typing import Any

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle

_BLANK = {Place: Place(""), Vehicle: Vehicle("")}


class Kind(Enum):
    TEXT = auto()
    ID = auto()
    NUMBER = auto()
    COUNT = auto()
    MINUTES = auto()
    CLOCK = auto()
    WORDS = auto()
    """Several, with `;` between them."""
    AMOUNTS = auto()
    """By kind of load."""
    FLAG = auto()
    COLUMN = auto()
    """Only a column of a file, which its reader turns into other fields."""


@dataclass(frozen=True)
class Field:
    name: str
    """Of the attribute, whose default is the value of a blank. It is also the name in the API and in exports."""
    kind: Kind
    label: str
    headings: str = ""
    """As `Vocabulary` takes them, with its own name first. Empty: only that name."""
    help: str = ""
    least: float | None = None
    most: float | None = None
    choices: tuple[str, ...] = ()
    """The only texts that it may hold, in lower case."""
    plans: bool = True
    """Whether it can change a plan. Runs that differ in such a field are not ranked together."""
    daily: bool = False
    """It belongs to one day, so a site does not keep it."""
    editable: bool = True
    in_files: bool = True
    fills: tuple[str, ...] = ()
    """The fields that a `COLUMN` gives."""
    column: str = ""
    form_label: str = ""
    word: str = ""
    """These three stand in for the name among a file's columns, and for the label in forms and in sentences."""


def as_columns(declared: Iterable[Field]) -> dict[str, Field]:
    return {field.column or field.name: field for field in declared if field.in_files}


def headings_of(declared: Iterable[Field]) -> dict[str, str]:
    return {column: field.headings or column for column, field in as_columns(declared).items()}


def labels_of(declared: Iterable[Field]) -> dict[str, str]:
    return {column: field.label for column, field in as_columns(declared).items()}


def values_of(thing: Place | Vehicle, declared: Iterable[Field]) -> dict[str, Any]:
    return {field.name: getattr(thing, field.name) for field in declared}


def given_values(thing: Place | Vehicle, declared: Iterable[Field] | None = None) -> dict[str, Any]:
    """Those that are not blank, of some fields or of all."""
    blank = _BLANK[type(thing)]
    names = (field.name for field in (fields(thing) if declared is None else declared))
    return {name: value for name in names if (value := getattr(thing, name)) != getattr(blank, name)}
