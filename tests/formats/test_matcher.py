import pytest

from routing.formats.columns.evidence import evidence_for
from routing.formats.columns.headings import Vocabulary
from routing.formats.columns.matcher import Doubt, Rules, file_columns, match_columns, which_of
from routing.formats.fields.field import Field, Kind, headings_of
from routing.formats.options import ReadOptions


def matched(cells, kind=Kind.TEXT, choices=None, **rules):
    """A kind of file that the matcher has never heard of, with one field."""
    declared = [Field("floor", kind, "Floor", headings="floor, storey, level?")]
    vocabulary = Vocabulary(headings_of(declared), bool)
    rules = Rules(
        vocabulary, lambda column: vocabulary.meaning(column.heading), evidence=evidence_for(declared), **rules
    )
    columns = file_columns(list(cells), [column.split(",") for column in cells.values()])
    return match_columns(rules, columns, ReadOptions(columns=choices or {}))


@pytest.mark.parametrize(
    ("kind", "fitting"),
    [(Kind.NUMBER, "-1,2.5,x"), (Kind.AMOUNTS, "3 kg,4"), (Kind.CLOCK, "8:30,9h,-,-"), (Kind.MINUTES, "5 min,1h30")],
)
def test_a_weak_heading_needs_cells_of_its_fields_kind(kind, fitting):
    assert matched({"Level": fitting}, kind).fields == ["floor"]
    assert matched({"Level": "gold,silver"}, kind).fields == ["extra"]
    assert matched({"Storey": "gold,silver"}, kind).fields == ["floor"]


@pytest.mark.parametrize("kind", [Kind.TEXT, Kind.WORDS])
def test_any_cells_fit_a_kind_that_has_no_evidence(kind):
    assert matched({"Level": "gold,silver"}, kind).fields == ["floor"]


def test_a_choice_beats_our_heading_which_beats_another_unless_it_is_empty():
    cells = {"Storey": "1", "Floor": "2", "Up": "3"}
    assert matched(cells, choices={"Up": "floor"}).positions() == {"floor": 2}
    assert matched(cells).positions() == {"floor": 1}
    assert matched(cells | {"Floor": "-"}).positions() == {"floor": 0}


def test_each_answer_about_rivals_settles_them():
    cells, rules = {"Floor": "1", "Storey": "2"}, {"rivalry": lambda holder, rival: [which_of(holder, rival)]}
    (question,) = matched(cells, **rules).findings
    answered = [matched(cells, choices=answer.value, **rules) for answer in question.choices]
    assert [(each.fields, each.findings) for each in answered] == [(["floor", "extra"], []), (["extra", "floor"], [])]


def test_an_unused_column_with_cells_is_judged_until_the_planner_chooses():
    cells = {"Up": "3", "Blank": ""}
    rules = {"doubt": lambda column, filled: Doubt("Unused.", ["floor"]), "labels": {"floor": "Floor", "extra": "Keep"}}
    (warning,) = matched(cells, **rules).findings
    assert (warning.column, [answer.label for answer in warning.choices]) == ("Up", ["Floor", "Keep"])
    assert matched(cells, choices=warning.choices[1].value, **rules).findings == []
