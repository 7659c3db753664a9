"""The judges of a list's columns, called as they were released."""

from routing.formats.lists.evidence import bears_out, has_fine_decimals
from routing.formats.lists.overlooked import overlooked, second_positions


def test_cells_are_judged_by_the_name_of_a_field_or_of_a_form():
    assert [bears_out(field, ["51.5"]) for field in ("lat", "degrees", "name")] == [False, True, True]
    assert [bears_out(field, ["30000"]) for field in ("window_start", "counted_clock")] == [False, True]
    assert [bears_out(field, ["soon"]) for field in ("degrees", "counted_clock")] == [False, False]
    assert has_fine_decimals(["51.5074"])


def test_an_overlooked_column_is_offered_the_fields_that_are_free():
    (finding,) = overlooked("Foo", ["51.5074"], {"lat"})
    assert [answer.value for answer in finding.choices] == [{"Foo": "lon"}, {"Foo": "extra"}]
    assert overlooked("Foo", [], ()) == []


def test_a_second_position_is_named_unless_it_is_settled():
    columns = ["GPS", "Depot lat", "Depot lon"], ["lat_lon", "extra", "extra"], [["51.5, 0.1"], ["52.1"], ["0.2"]]
    assert [finding.column for finding in second_positions(*columns, ())] == ["Depot lat"]
    assert second_positions(*columns, [1]) == []
