import pytest

from routing.formats.findings import FileError
from routing.formats.tables.speeds import read_speeds
from tests.formats.files import xlsx


def read(content):
    return read_speeds(content.encode() if isinstance(content, str) else content, "speeds")


@pytest.mark.parametrize(
    "content",
    [
        "way_id,hour,kmh\n42,8,20.5\n42,17,30\n",
        "OSM way;Heure;Vitesse (km/h)\nway/42;08:00;20,5\nw42;17h;30\n",
        "way_id,8,17\n42,20.5,30\n",
        "way,08:00,5 pm\n42,20.5,30\n",
        xlsx([["way_id", 8, 17], [42, 20.5, 30]]),
    ],
    ids=range(5),
)
def test_long_and_wide_files_give_the_same_speeds(content):
    assert read(content) == ({42: {8: 20.5, 17: 30}}, [])


@pytest.mark.parametrize(
    "text",
    ["osm_way_id,hour_of_day,speed_mph_mean\n1,8,10", "way_id,8 (mph)\n1,10", "Speeds in mph\nway_id,8,9\n1,10,9"],
)
def test_miles_an_hour_are_converted(text):
    assert read(text)[0][1][8] == pytest.approx(16.09344)


def test_several_speeds_for_an_hour_keep_the_mean_travel_time():
    speeds, (warning,) = read("way_id,hour,kmh\n1,8,10\n1,8,30\n1,8,30\n")
    assert speeds[1][8] == pytest.approx(18)
    assert "Way 1" in warning


def test_bad_cells_are_refused_together():
    with pytest.raises(FileError) as caught:
        read("way_id,hour,kmh\nx,8,10\n1,24,0\n1,8,900\n")
    where = [(finding.row, finding.column) for finding in caught.value.findings]
    assert where == [(2, "way_id"), (3, "hour"), (3, "kmh"), (4, "kmh")]


def test_a_file_without_hours_is_refused():
    with pytest.raises(FileError, match="hour"):
        read("way_id,kmh\n1,30\n")
