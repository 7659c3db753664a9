import csv
import json
from io import BytesIO, StringIO
from xml.etree import ElementTree

import numpy as np
import pytest
from openpyxl import load_workbook

from routing.engine.errors import InputError
from routing.engine.experiment import run_day
from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.route.timing import time_tour
from routing.formats.exports import experiment_csv, export_tours
from routing.formats.results.tour_json import tour_json
from tests.engine.days import ring_day

NAMES = ["{{ 6*7 }}", "${6*7}", "</script>", "`", "O'Neil & Søn", "=1+1", "{=1+1}", "@SUM(1)", "<r>&</r>", "a;=1"]
GPX = {"": "http://www.topografix.com/GPX/1/1"}


def export(kind, places=None):
    places = places or [
        Place(f"c{k}", name, lat=51.0, lon=-k / 100, extra={"=note": name}) for k, name in enumerate(NAMES)
    ]
    places = [Place("depot", lat=51.1, lon=-0.5), *places]
    day = Problem(places, TravelTimes.constant(np.full((len(places),) * 2, 5.0)), 23.5 * 60)
    ways = [([(51.1, -0.5), (51.2, -0.4), (51.0, 0.0)], 1500.0)] * len(places)
    tour = tour_json(day, time_tour(day, range(1, len(places))), ways=ways)
    return export_tours(kind, [json.loads(json.dumps(tour))], "Monday\x01", "modelled traffic")


def test_csv_holds_the_timetable_and_no_formula():
    rows = list(csv.DictReader(StringIO(export("csv").decode("utf-8-sig"))))
    assert [row["name"] for row in rows[1:-1]] == [f"'{name}" if name[0] in "=@" else name for name in NAMES]
    last = rows[-1]
    assert (last["arrival"], last["lon"], last["driving_km"]) == ("24:25:00", "-0.5", "1.5")
    assert (last["travel_times"], rows[1]["'=note"]) == ("modelled traffic", NAMES[0])


def test_xlsx_holds_names_as_text():
    sheet = load_workbook(BytesIO(export("xlsx"))).active
    assert [cell.value for cell in sheet["D"][2:-1]] == NAMES
    assert "f" not in {cell.data_type for row in sheet.iter_rows() for cell in row}


def test_gpx_has_the_stops_in_order_and_the_way_driven():
    root = ElementTree.fromstring(export("gpx"))
    names = [name.text for name in root.findall("rte/rtept/name", GPX)]
    assert names[1:-1] == [f"{k}. {name}" for k, name in enumerate(NAMES, 1)]
    assert root.findall("trk/trkseg/trkpt", GPX)[1].attrib == {"lat": "51.200000", "lon": "-0.400000"}
    assert root.findtext("trk/desc", namespaces=GPX) == "55.0 min, 16.5 km"
    assert "modelled" in root.findtext("metadata/desc", namespaces=GPX)


def test_geojson_puts_longitude_first_and_gives_distances():
    features = json.loads(export("geojson"))["features"]
    assert [feature["properties"]["name"] for feature in features[1 : len(NAMES) + 1]] == NAMES
    assert features[0]["geometry"]["coordinates"] == [-0.5, 51.1]
    assert (features[-1]["geometry"]["coordinates"][1], features[-1]["properties"]["metres"]) == ([-0.4, 51.2], 1500)


@pytest.mark.parametrize("kind", ["gpx", "geojson"])
def test_a_map_format_names_the_stop_without_coordinates(kind):
    with pytest.raises(InputError, match="nowhere has none"):
        export(kind, [Place("nowhere")])


def test_an_experiments_csv_keeps_a_days_name_as_text():
    text = experiment_csv([run_day("=1+1", ring_day(), ["exact"])], "measured").decode("utf-8-sig")
    (row,) = csv.DictReader(StringIO(text))
    assert (row["day"], row["bk_minutes"], row["verdict"]) == ("'=1+1", "50.0", "tie")
