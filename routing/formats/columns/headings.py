"""Which field a heading names, whatever its case, accents, spacing and unit."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple, TypeVar

from routing.formats.findings import Finding, quoted
from routing.formats.values.text import unaccented

Value = TypeVar("Value")

EXTRA = "extra"
IGNORED = "ignore"


def word_set(words: str) -> set[str]:
    return set(words.split())


def by_word(words: Mapping[Value, str]) -> dict[str, Value]:
    """What each word stands for, from the words for each thing."""
    return {word: value for value, names in words.items() for word in names.split()}


_UNITS = by_word(
    {
        "minutes": "min mins mn minute minutes minuten minutos minuti",
        "seconds": "s sec secs sek seg second seconds secondes sekunden segundos secondi",
        "hours": "h hr hrs hours heures std stunden horas ore",
        "h:mm": "hhmm hmm",
        "m:ss": "mmss mss",
        "h:mm:ss": "hhmmss hmmss",
        "kmh": "kmh kph kmph",
        "mph": "mph",
        "m/s": "mps",
        "degrees": "deg degrees degres grad grados gradi dd wgs84 decimal",
    }
)
SMALL_WORDS = {"the", "of", "in", "en", "de", "du", "d", "des", "del", "della", "di", "la", "le", "l", "el", "der"}
_ASIDES = {"optional", "required"}


class Meaning(NamedTuple):
    field: str
    rank: int
    """0 for our own heading; of two headings for one field, the lower is likelier."""
    weak: bool
    """The heading is often something else, so the cells must fit the field too."""
    evidence: Callable[[Sequence[str]], bool] | None = None
    """What the cells must show under this heading, if that is less than usual."""


def heading_words(heading: str) -> list[str]:
    text = unaccented(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading[:200])).replace("#", " number ")
    text = re.sub(r"['’]s\b", "", text)
    text = re.sub(r"\bkm[ /_]h\b", "kmh", re.sub(r"(?<=[hm]):(?=[ms])", "", text)).replace("m/s", "mps")
    return re.findall(r"[^\W_]+", text)


def compound_words(heading: str, known: Collection[str]) -> list[str]:
    """As `heading_words`, with `Auftragszeitfenster` and `start2` taken apart into `known` words and numbers."""

    def parts(word: str) -> list[str] | None:
        if word in known or word.isdigit():
            return [word]
        heads = (word[:k] for k in range(len(word) - 1, 1, -1) if word[:k] in known)
        for head in heads:
            if (len(rest := word[len(head) :]) > 1 or rest.isdigit()) and (tail := parts(rest)):
                return [head, *tail]
        return None

    return [part for word in heading_words(heading) for part in (len(word) < 32 and parts(word)) or [word]]


def heading_key(heading: str) -> str:
    words = heading_words(heading)
    return "".join(word for word in words if word not in SMALL_WORDS | _ASIDES) or "".join(words)


def unit_in(heading: str) -> str | None:
    return next((_UNITS[word] for word in reversed(heading_words(heading)) if word in _UNITS), None)


def is_unit(cell: str) -> bool:
    """Whether the cell holds a unit and nothing else."""
    return cell == "°" or (bool(words := heading_words(cell)) and all(word in _UNITS for word in words))


class Vocabulary:
    """The headings of one kind of file: by field, likeliest first and comma-separated, with `?` after a weak one."""

    def __init__(
        self, headings: Mapping[str, str], enough: Callable[[Collection[str]], bool], more_fields: Sequence[str] = ()
    ) -> None:
        self.fields = (*headings, EXTRA, *more_fields)
        self.enough = enough
        """Whether these fields could make a file of this kind."""
        self._meanings = {
            heading_key(name): Meaning(field, rank, name.endswith("?"))
            for field, names in headings.items()
            for rank, name in reversed(list(enumerate(names.split(","))))
        }

    def meaning(self, heading: str) -> Meaning | None:
        without_unit = " ".join(word for word in heading_words(heading) if word not in _UNITS)
        without_brackets = re.sub(r"[(\[（［【].*", "", heading[:200])
        keys = (heading_key(text) for text in (heading, without_unit, without_brackets))
        return next((self._meanings[key] for key in keys if key in self._meanings), None)

    def named(self, cells: Sequence[str], columns: Mapping[str, str]) -> set[str]:
        """The fields that a row would name beyond doubt, were it the headings."""
        meanings = (self.meaning(cell) for cell in cells if not cell[:1].isdigit())
        fields = {meaning.field for meaning in meanings if meaning and not meaning.weak}
        return fields | set(chosen(cells, columns).values()) - {EXTRA}

    def check(self, headings: Sequence[str], columns: Mapping[str, str]) -> list[Finding]:
        """The planner's choices that name no field."""
        return [
            Finding(f"{quoted(field)} is not one of {', '.join(self.fields)}.", None, headings[k], option="columns")
            for k, field in chosen(headings, columns).items()
            if field not in self.fields
        ]


def chosen(headings: Sequence[str], columns: Mapping[str, str]) -> dict[int, str]:
    """The fields that the planner chose, by position. A heading's case and spacing may differ from the choice's."""
    if not columns:
        return {}
    by_key = {heading_key(heading): field for heading, field in columns.items() if heading not in headings}
    fields = (columns.get(heading) or by_key.get(heading_key(heading)) for heading in headings)
    # What follows `skill:` is the skill's name.
    return {k: re.sub(r"(?s)^skill:.*", "skill", field) for k, field in enumerate(fields) if field and headings[k]}
