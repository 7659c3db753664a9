"""Findings that say the same of many rows, as one."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

from routing.formats.findings import Answer, Finding, listed

_FEWEST = 4
_FOR_ALL = {"leave_out_rows": "Leave these {:,} rows out", "swap_rows": "Swap them in these {:,} rows"}


def fold(findings: Sequence[Finding]) -> list[Finding]:
    """In the same order. A folded finding has its first row's words, all the `rows`, and answers that settle all."""
    groups: dict[Hashable, list[Finding]] = defaultdict(list)
    for k, finding in enumerate(findings):
        groups[_likeness(finding) or k].append(finding)
    folded = {id(group[0]): _folded(group) for group in groups.values() if len(group) >= _FEWEST}
    gone = {id(finding) for group in groups.values() if len(group) >= _FEWEST for finding in group[1:]}
    return [folded.get(id(finding), finding) for finding in findings if id(finding) not in gone]


def _likeness(finding: Finding) -> Hashable:
    """What is left without the cells, ids and figures. None for what must stay apart."""
    # Places on offer for one row are no answer for another.
    if finding.row is None or any(choice.option == "coordinates" for choice in finding.choices):
        return None
    words = re.sub(r'"[^"]*"', "_", finding.message).split()[1:]
    wording = tuple(word for word in words if re.fullmatch(r"[a-z']+[.,:]?", word) and word not in ("and", "more"))
    return finding.severity, finding.column, finding.option, wording


def _folded(group: list[Finding]) -> Finding:
    first, rows = group[0], tuple(dict.fromkeys(finding.row for finding in group if finding.row))
    answers = [choice for choice in first.choices if all(choice in finding.choices for finding in group)]
    for option, label in _FOR_ALL.items():
        offered = all(any(choice.option == option for choice in finding.choices) for finding in group)
        if offered or (option == "leave_out_rows" and first.severity == "error"):
            answers.insert(0, Answer(label.format(len(rows)), option, list(rows)))
    message = f"{first.message} Likewise in {len(rows) - 1:,} more rows: {listed(rows[1:], 20)}."
    return replace(first, message=message, choices=tuple(answers), rows=rows)
