"""Small extracts with addresses. Points are kilometres east and north of (0, 0), as in `tests.traffic.streets`."""

import math

from routing.addresses.book import build_address_book
from tests.traffic.streets import KM, road, write_extract


def house(street, number, town=None, postcode=None, **tags):
    return {"addr:street": street, "addr:housenumber": number, "addr:city": town, "addr:postcode": postcode, **tags}


def write_town(path, ways, nodes, **options):
    """`write_extract` writes only the nodes of ways, so one way without tags holds the rest."""
    return write_extract(path, [*ways, (tuple(nodes), {})], nodes, **options)


def book_of(folder, ways, nodes, **options):
    return build_address_book(write_town(folder / "town.osm", ways, nodes, **options))


def two_towns():
    """Mill Lane is in Northam and, 6 km south, in Southam. Only Northam has Fleet Street."""
    ways = [
        road((0, 6), (1, 6), name="Mill Lane"),
        road((1, 6), (1, 6.5), name="Fleet Street", old_name="Ditch Road", **{"name:cy": "Stryd y Fflyd"}),
        road((0, 0), (1, 0), name="Mill Lane"),
        road((1, 0), (1, 6)),
    ]
    nodes = {
        (0.1, 6.01): house("Mill Lane", "1", "Northam", "11111"),
        (0.2, 6.01): house("Mill Lane", "5", "Northam", "11111"),
        (0.3, 6.01): house("Mill Lane", "9", "Northam", "11111"),
        (0.7, 5.99): house("Mill Lane", "4", "Northam", "11111"),
        (0.5, 0.01): house("Mill Lane", "5", "Southam", "11999"),
        (1.01, 6.1): house("Fleet Street", "4-8", "Northam", "11111"),
        (1.01, 6.25): house("Fleet Street", "13 E", "Northam", "11111"),
        (1.01, 6.4): house("Fleet Street", "20;22", "Northam", "11111"),
        (0.99, 6.48): {"name": "Abacus House", "building": "yes"},
    }
    return ways, nodes


def is_at(match, x, y, metres=15):
    return match.point is not None and math.dist(match.point, (y * KM, x * KM)) / KM * 1000 <= metres
