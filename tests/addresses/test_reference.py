import csv

import numpy as np
import pytest

from benchmarks.addresses import CLOSE_METRES, EXTRACTS
from routing.addresses.book import build_address_book
from routing.engine.model.geometry import metres_between
from tests.shared import shared


@pytest.mark.parametrize(
    ("city", "share", "of_exact"),
    [
        ("aachen", 0.88, 0.92),
        ("helsinki", 0.93, 0.97),
        ("london", 0.92, 0.97),
        ("manhattan", 0.95, 0.97),
        ("queens", 0.7, 0.97),
    ],
)
def test_published_addresses_land_where_their_publishers_put_them(city, share, of_exact):
    book = build_address_book(shared(f"data/roads/{EXTRACTS[city]}.osm.pbf"))
    close, exact = [], []
    for row in csv.DictReader(shared(f"data/addresses/{city}.csv").read_text(encoding="utf-8").splitlines()):
        match, there = book.find(row["address"]), np.array([row["lat"], row["lon"]], float)
        close.append(bool(match.point) and metres_between(np.array(match.point), there) <= CLOSE_METRES)
        exact += close[-1:] * (match.grade == "exact")
    assert np.mean(close) >= share and np.mean(exact) >= of_exact
