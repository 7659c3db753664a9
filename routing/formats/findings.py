"""What a reader has to say about a file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from routing.engine.errors import InputError

Severity = Literal["error", "warning"]

_SHOWN_CHARACTERS = 60


@dataclass(frozen=True)
class Answer:
    """One answer to a finding: read the file again with `options.answer(choice.option, choice.value)`."""

    label: str
    option: str
    value: Any
    """Plain JSON."""


@dataclass(frozen=True)
class Finding:
    """A problem or a question. `row` counts as a spreadsheet does, and `column` is the file's own heading."""

    message: str
    row: int | None = None
    column: str | None = None
    severity: Severity = "error"
    option: str | None = None
    """The field of `ReadOptions` that settles it."""
    choices: tuple[Answer, ...] = ()
    rows: tuple[int, ...] = ()
    """All that it stands for, once folded. See `folding.fold`."""

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Finding:
        """From what `dataclasses.asdict` gave."""
        fields: dict[str, Any] = stored | {"choices": tuple(Answer(**choice) for choice in stored["choices"])}
        return cls(**fields)

    def __str__(self) -> str:
        where = [] if self.row is None else [f"row {self.row}"]
        if self.column:
            where.append(f"column {self.column}")
        return f"{', '.join(where)}: {self.message}" if where else self.message


class FileError(InputError):
    """Every reason for refusing a file, one to a line."""

    def __init__(self, findings: Sequence[Finding], filename: str = "") -> None:
        self.findings = list(findings)
        self.filename = filename
        super().__init__("\n".join(located(finding, filename) for finding in self.findings))


def located(finding: Finding, filename: str) -> str:
    return f"{filename}: {finding}" if filename else str(finding)


def refusal(message: str, row: int | None = None) -> FileError:
    return FileError([Finding(message, row)])


def read_as_empty(cell: str, row: int, column: str) -> Finding:
    return Finding(f"{cell} is read as an empty cell.", row, column, "warning")


def choices(option: str, labels: Iterable[tuple[Any, str]]) -> tuple[Answer, ...]:
    """From (value, label) pairs."""
    return tuple(Answer(label, option, value) for value, label in labels)


def quoted(text: str) -> str:
    """A cell as a message shows it: short, on one line and with no control characters."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:_SHOWN_CHARACTERS])
    return f'"{shown}…"' if len(text) > _SHOWN_CHARACTERS else f'"{shown}"'


def listed(items: Sequence[object], most: int = 10) -> str:
    """`3, 6 and 9`."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def rows_named(rows: Sequence[int]) -> str:
    return f"rows {listed(rows)}" if len(rows) > 1 else f"row {listed(rows)}"


def settle(findings: Sequence[Finding], filename: str) -> list[Finding]:
    """The warnings, unless there are errors, which are raised."""
    if errors := [finding for finding in findings if finding.severity == "error"]:
        raise FileError(errors, filename)
    return list(findings)
