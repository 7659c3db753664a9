"""Columns with unknown headings, whose cells and the day's vans suggest a rule of the plan."""

import re
from collections.abc import Collection, Sequence

from routing.engine.model.place import DEPOT
from routing.engine.model.vehicle import Vehicle, terminal_ids
from routing.formats.columns.evidence import CELLS_JUDGED, are_amounts, has_fine_decimals
from routing.formats.columns.headings import heading_words
from routing.formats.columns.matcher import Doubt, FileColumn
from routing.formats.findings import listed, quoted
from routing.formats.lists.addresses import adds_to_address
from routing.formats.lists.priorities import are_levels, names_priority
from routing.formats.values.amounts import measure_of
from routing.formats.values.flags import SKILL, any_yes, are_yes_or_no, same_skill, usual_skill
from routing.formats.values.ids import loose
from routing.formats.values.numbers import simple_number

_NO_RULE = re.compile(
    r"phone|telef|mobil|handy|price|prix|preis|precio|preco|cost|value|valor|invoice|paid|signat|mail|floor|etage"
    r"|\b(tel|fax|gsm|cell|sms|id|no|nr|number|code|ref|pin|eur|usd|gbp|date|year|index|row|unnamed)\b"
)
_OF_A_ROUTE = re.compile("route|ruta|rota|tour|truck|vehic|veic|van|lkw|camion")
_SKILLS_OFFERED = 4
# Longer numbers are telephones and references.
_LONGEST_AMOUNT = 8


def skills_of(vans: Sequence[Vehicle]) -> list[str]:
    return list(dict.fromkeys(skill for van in vans for skill in van.skills))


def needs_a_skill(column: FileColumn, skills: Sequence[str]) -> bool:
    """Yes or no, under a heading that names one of the vans' `skills`."""
    return bool(skills) and are_yes_or_no(column.cells) and same_skill(column.heading, skills) is not None


class RuleFinder:
    """`places` are the ids and names of the list's rows, and the ids of the known sites."""

    def __init__(self, vans: Sequence[Vehicle], places: Collection[str]) -> None:
        self._skills = skills_of(vans)
        self._vans = {loose(name) for van in vans for name in (van.id, van.group) if name}
        self._starts = {loose(name) for name in terminal_ids(vans) if name != DEPOT}
        self._places = {loose(name) for name in places} | self._starts
        self._measures = {measure_of(kind) for van in vans for kind in van.capacities}

    def doubt_about(self, column: FileColumn, filled: Collection[str]) -> Doubt | None:
        # One van without limits has no such rules.
        if not self._vans or adds_to_address(column.heading):
            return None
        words, example = " ".join(heading_words(column.heading)), quoted(column.cells[0])
        values = {loose(cell) for cell in column.cells[:CELLS_JUDGED]}
        in_words = any(simple_number(cell) is None for cell in column.cells[:CELLS_JUDGED])
        if "priority" not in filled and (are_levels(column.cells) or names_priority(column.heading)):
            return _doubt(f"{example} may be a priority", "priority")
        if "vehicle" not in filled and values <= self._vans and (in_words or _OF_A_ROUTE.search(words)):
            return _doubt(f"{example} is one of the vans", "vehicle", "usual_vehicle")
        if "depot" not in filled and (values <= self._starts or (in_words and self._names_places(column))):
            return _doubt(f"{example} is another row or a site, perhaps a depot", "depot", "pickup_from")
        if _NO_RULE.search(words):
            return None
        if are_yes_or_no(column.cells) and (doubt := self._about_yes_or_no(column)):
            return doubt
        if "skills" not in filled and not values.isdisjoint(map(loose, self._skills)):
            return _doubt("This column names skills that the vans have", "skills")
        if self._lacks_a_load(filled) and _may_be_loads(column.cells):
            return _doubt(
                "The vans have a capacity that no load matches. This column may be that load", "load", "pickup"
            )
        return None

    def _names_places(self, column: FileColumn) -> bool:
        """Depots are few, so a column in which every row has another value is more likely a second id."""
        values = {loose(cell) for cell in column.cells}
        return values <= self._places and 2 * len(values) < len(self._places)

    def _about_yes_or_no(self, column: FileColumn) -> Doubt | None:
        if not any_yes(column.cells):
            return None
        if offered := self._skills[:_SKILLS_OFFERED]:
            skills = listed([quoted(skill) for skill in self._skills], _SKILLS_OFFERED)
            message = f"Yes may mean that the stop needs a skill, and the vans have {skills}"
            return _doubt(message, *(f"{SKILL}:{skill}" for skill in offered))
        if usual_skill(column.heading):
            return _doubt("Yes may mean that the stop needs a skill, though no van has any", SKILL)
        return None

    def _lacks_a_load(self, filled: Collection[str]) -> bool:
        loads = {measure_of(name.partition(" ")[2]) for name in filled if name.startswith(("load ", "pickup "))}
        return len(loads) < len(self._measures)


def _may_be_loads(cells: Sequence[str]) -> bool:
    sample = cells[:CELLS_JUDGED]
    counts_rows = len(sample) > 3 and list(sample) in ([str(k + first) for k in range(len(sample))] for first in (0, 1))
    short = all(len(cell) <= _LONGEST_AMOUNT for cell in sample)
    return short and not counts_rows and are_amounts(sample) and not has_fine_decimals(sample)


def _doubt(suggestion: str, *fields: str) -> Doubt:
    return Doubt(f"{suggestion}. The heading is not known, so the plan takes no account of it.", fields)
