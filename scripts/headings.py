"""Writes docs/headings.md from the declared fields: `python -m scripts.headings`."""

from collections.abc import Iterable
from pathlib import Path

from routing.formats.fields.field import Field, as_columns
from routing.formats.fields.places import DECLARED_FOR_PLACE
from routing.formats.fields.vehicles import DECLARED_FOR_VEHICLE
from routing.formats.values.amounts import amount_words

PAGE = Path(__file__).parent.parent / "docs" / "headings.md"
_INTRODUCTION = """# Headings

The headings that [files](files.md) may have. Case, accents, spacing, punctuation and a unit in brackets do not matter.
One in *italics* is vague, and counts only if its cells fit. Headings made of these words are often understood too, and
any other column is [judged by its cells](files.md#unknown-columns).

`python -m scripts.headings` writes this page from the readers' own lists.
"""


def page() -> str:
    amounts = [f"| {meaning} | {', '.join(words)} |" for meaning, words in amount_words().items()]
    sections = [
        _INTRODUCTION,
        "## Customer lists and site lists\n",
        _table(DECLARED_FOR_PLACE),
        "## Vehicles\n",
        _table(DECLARED_FOR_VEHICLE),
        "## Loads and capacities\n",
        "Their headings are made of these words, as `order_wt` and `Capac. Kg` are.\n",
        "\n".join(["| Meaning | Words |", "|---|---|", *amounts, ""]),
    ]
    return "\n".join(sections)


def _table(declared: Iterable[Field]) -> str:
    rows = ["| Field | Holds | Headings |", "|---|---|---|"]
    for column, field in as_columns(declared).items():
        names = [" ".join(name.split()) for name in (field.headings or column.replace("_", " ")).split(",")]
        shown = [f"*{name.removesuffix('?')}*" if name.endswith("?") else name for name in names]
        rows.append(f"| `{column}` | {field.label} | {', '.join(shown)} |")
    return "\n".join([*rows, ""])


if __name__ == "__main__":
    PAGE.write_text(page())
