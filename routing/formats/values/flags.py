"""Cells that say yes or no, and the skill that a column of them stands for."""

import re
from collections.abc import Mapping, Sequence

from routing.engine.errors import InputError
from routing.formats.columns.headings import SMALL_WORDS, heading_key, heading_words, word_set
from routing.formats.findings import quoted
from routing.formats.values.text import says_no_value, unaccented

SKILL = "skill"
"""The field of such a column. A planner's choice may name the skill after a colon: `skill:fridge`."""

_YES = word_set("1 1.0 true t yes y x oui vrai ja j wahr si sim verdadero verdadeiro vero waar")
_NO = word_set("0 0.0 false f no n non faux nein falsch falso nao nee onwaar")
_HAS_OR_NEEDS = word_set(
    """is has have with can need needs needed require requires required requirement req flag capable equipped
    hat mit braucht benotigt avec besoin requis con requiere tiene necesita com requer tem richiede"""
)
_USUAL_SKILLS = {
    "frozen": re.compile("froz|freez|tiefkuh|tiefkueh|surgel|congel|diepvries"),
    "cold": re.compile(r"\bcold|chill|refri|fridge|reefer|\bcool|kuhl|kuehl|frigo|\bfroid|\bfrio|\bfreddo|koel"),
    "tail lift": re.compile("tail ?lift|lift ?gate|hebebuhne|ladebordwand|hayon|laadklep|sponda"),
    "hazardous": re.compile(r"hazard|hazmat|\badr\b|dangerous|gefahrgut|dangereu|peligros|perigos|pericolos"),
    "crane": re.compile(r"\b(crane|kran|grue|grua)\b"),
}
_NEGATIONS = word_set("no not non without kein keine ohne sans sin sem")


def parse_yes_or_no(cell: str) -> bool:
    if (word := unaccented(cell)) not in _YES | _NO:
        raise InputError(f"{quoted(cell)} is neither yes nor no.")
    return word in _YES


def are_yes_or_no(cells: Sequence[str]) -> bool:
    words = {unaccented(cell) for cell in set(cells) if not says_no_value(cell)}
    return bool(words) and words <= _YES | _NO


def any_yes(cells: Sequence[str]) -> bool:
    return any(unaccented(cell) in _YES for cell in set(cells))


def usual_skill(text: str) -> str | None:
    """`cold` for Cold chain, Refrigerated and Kühlung alike."""
    words = heading_words(text)
    named = (skill for skill, pattern in _USUAL_SKILLS.items() if pattern.search(" ".join(words)))
    return next(named, None) if _NEGATIONS.isdisjoint(words) else None


def skill_in(heading: str) -> str:
    """`has_ramp` and `Ramp required` both give `ramp`."""
    words = heading_words(heading)
    return " ".join(word for word in words if word not in _HAS_OR_NEEDS | SMALL_WORDS) or " ".join(words) or heading


def skill_of(heading: str, choices: Mapping[str, str], of_the_vans: Sequence[str] = ()) -> str:
    """As the planner named it, or else as the vans do, or else as the heading does."""
    choice = next((field for name, field in choices.items() if heading_key(name) == heading_key(heading)), "")
    return choice.partition(":")[2].strip() or same_skill(heading, of_the_vans) or skill_in(heading)


def same_skill(heading: str, skills: Sequence[str]) -> str | None:
    """The one of `skills` that the heading names, in the same words or in others that mean the same."""
    own, usual = skill_in(heading), usual_skill(heading)
    same = [skill for skill in skills if skill_in(skill) == own]
    same = same or [skill for skill in skills if usual and usual_skill(skill) == usual]
    return same[0] if len(same) == 1 else None
