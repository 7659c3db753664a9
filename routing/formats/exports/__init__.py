"""Tours and experiments as files for other programs. Each says where its travel times came from."""

from collections.abc import Sequence

from routing.engine.model.place import Place
from routing.formats.exports.geo import tours_geojson, tours_gpx
from routing.formats.exports.sheets import experiment_csv, tours_csv, tours_xlsx
from routing.formats.results.tour_json import TourJson, UnservedJson

__all__ = ["EXPORTS", "experiment_csv", "export_tours"]

EXPORTS = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "gpx": "application/gpx+xml",
    "geojson": "application/geo+json",
}
"""The media type of each kind."""


def export_tours(
    kind: str,
    tours: Sequence[TourJson],
    name: str,
    traffic: str,
    unserved: Sequence[UnservedJson] = (),
    places: Sequence[Place] = (),
) -> bytes:
    """`places` are the day's, from which a spreadsheet says more of the `unserved` than their ids."""
    if kind in ("csv", "xlsx"):
        return (tours_csv if kind == "csv" else tours_xlsx)(tours, traffic, unserved, places)
    return {"gpx": tours_gpx, "geojson": tours_geojson}[kind](tours, name, traffic, unserved)
