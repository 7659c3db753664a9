import csv

import numpy as np
import pytest

from benchmarks.addresses import CLOSE_METRES, EXTRACTS
from routing.addresses.book import build_address_book
from routing.engine.model.geometry import metres_between
from tests.shared import shared


@pytest.mark.parametrize(("city", "share"), [("aachen", 0.85), ("helsinki", 0.9), ("london", 0.9)])
def test_published_addresses_land_where_their_publishers_put_them(city, share):
    book = build_address_book(shared(f"data/roads/{EXTRACTS[city]}.osm.pbf"))
    close, exact = [], []
    for row in csv.DictReader(shared(f"data/addresses/{city}.csv").read_text(encoding="utf-8").splitlines()):
        match, there = book.find(row["address"]), np.array([row["lat"], row["lon"]], float)
        close.append(bool(match.point) and metres_between(np.array(match.point), there) <= CLOSE_METRES)
        exact += close[-1:] * (match.grade == "exact")
    assert np.mean(close) >= share and np.mean(exact) >= 0.92
