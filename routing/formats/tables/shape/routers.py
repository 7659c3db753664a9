"""The JSON that OSRM's table service and Valhalla's matrix service answer with, rewritten as a matrix in CSV."""

import csv
import json
import re
from collections.abc import Sequence
from io import StringIO
from typing import Any

import numpy as np

from routing.engine.model.geometry import metres_between
from routing.engine.model.place import Place
from routing.engine.numerics.arrays import Floats
from routing.formats.findings import quoted, refusal
from routing.formats.limits import MAX_JSON_BYTES, MEGABYTE
from routing.formats.tables.shape.matrix import in_the_lists_order
from routing.formats.values.lengths import length_unit

# A router moves each point to the nearest road.
_SNAPPED_METRES = 500
_NO_MATRIX = 'The JSON holds no travel times: OSRM gives them as "durations", and Valhalla as "sources_to_targets".'


def is_json(data: bytes) -> bool:
    return bool(
        re.match(rb'\{\s*["}]|\[\s*[\[{]', data[:1000].decode(json.detect_encoding(data), "ignore").strip().encode())
    )


def router_matrix(data: bytes, known: Sequence[Place]) -> tuple[bytes, str]:
    """The labelled matrix, and a sentence on how its sites were told."""
    answer = _parse(data)
    try:
        rows, corner = _rows(answer), "" if isinstance(answer, list) else "seconds"
        sources, targets = (_positions(answer, *names) for names in (["sources"], ["destinations", "targets"]))
        square = all(len(row) == len(rows) for row in rows)
    except AttributeError, KeyError, TypeError, ValueError, OverflowError:
        raise refusal(_NO_MATRIX) from None
    apart = sources is not None and targets is not None and not _near(sources, targets)
    if not square or apart:
        raise refusal("The matrix's sources and destinations differ. Ask the router for all places to all places.")
    labels, how = _labels(len(rows), sources, known)
    text = StringIO()
    csv.writer(text).writerow([corner, *labels])
    for label, row in zip(labels, rows, strict=True):
        csv.writer(text).writerow([label, *("no route" if value is None else _cell(value) for value in row)])
    return text.getvalue().encode(errors="replace"), f"The JSON's {corner or 'values'} are read {how}"


def router_lengths(data: bytes) -> tuple[Floats, str] | None:
    """The distances in an answer that `router_matrix` has read, in the same order, and their unit."""
    if b'"distances"' not in data and b'"sources_to_targets"' not in data:
        return None
    answer = _parse(data)
    try:
        lengths = np.array(_rows(answer, "distances", "distance"), np.float64)
    except KeyError, TypeError, ValueError, OverflowError:
        return None
    unit = length_unit(str(answer.get("units", "km"))) if "sources_to_targets" in answer else "metres"
    return np.where((lengths >= 0) & np.isfinite(lengths), lengths, np.nan), unit or "kilometres"


def _cell(value: object) -> str:
    # With an exponent, 1.234 cannot be taken for thousands.
    return f"{value:.15e}" if isinstance(value, float) else str(value)


def _parse(data: bytes) -> Any:
    if len(data) > MAX_JSON_BYTES:
        raise refusal(f"The limit for JSON is {MAX_JSON_BYTES // MEGABYTE} MB. Give a larger table as CSV.")
    try:
        answer = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise refusal(f"The file looks like JSON but cannot be read: {error}.") from None
    if isinstance(answer, dict) and (
        fault := answer.get("error") or (answer.get("code", "Ok") != "Ok" and answer["code"])
    ):
        raise refusal(f"The JSON is a router's error, not a matrix: {quoted(str(answer.get('message', fault)))}.")
    return answer


def _rows(answer: Any, of_matrix: str = "durations", of_cell: str = "time") -> list[list[Any]]:
    matrix = answer if isinstance(answer, list) else answer.get("sources_to_targets", answer)
    rows = matrix[of_matrix] if isinstance(matrix, dict) else matrix
    if not rows or not all(isinstance(row, list) for row in rows):
        raise TypeError
    return [[cell[of_cell] if isinstance(cell, dict) else cell for cell in row] for row in rows]


def _positions(answer: Any, *names: str) -> Floats | None:
    points = next((answer[name] for name in names if isinstance(answer, dict) and answer.get(name)), None)
    if points is None or None in points:
        return None
    # Older versions of Valhalla wrap the list in another.
    points = points[0] if isinstance(points[0], list) else points
    pairs = [point["location"][::-1] if "location" in point else (point["lat"], point["lon"]) for point in points]
    positions = np.array(pairs, np.float64).reshape(len(pairs), 2)
    return positions if (abs(positions) <= 180).all() else None


def _near(these: Floats, those: Floats) -> bool:
    return len(these) == len(those) and bool((metres_between(these, those) < _SNAPPED_METRES).all())


def _labels(size: int, sources: Floats | None, known: Sequence[Place]) -> tuple[Sequence[str], str]:
    """By the router's own coordinates where it gives them, since it may have been asked in another order."""
    if sources is None or len(sources) != size or not known or not all(place.located for place in known):
        return in_the_lists_order(size, known), "in the list's order"
    from scipy.optimize import linear_sum_assignment

    positions = np.array([(place.lat, place.lon) for place in known], np.float64)
    metres = metres_between(sources[:, None], positions)
    rows, places = linear_sum_assignment(metres)
    # Snapping may move neighbours past each other, so the list's order stands unless another fits far better.
    if size == len(known) and metres.trace() <= 2 * metres[rows, places].sum() + 1 and _near(sources, positions):
        return in_the_lists_order(size, known), "in the list's order"
    if (far := metres[rows, places]).max() > _SNAPPED_METRES:
        if size == len(known) and (places == rows).all() and np.median(far) < _SNAPPED_METRES:
            return in_the_lists_order(size, known), "in the list's order"
        place = known[places[far.argmax()]]
        raise refusal(
            f"The JSON's points are not the list's: the one for {place.id} is {far.max() / 1000:,.1f} km away."
        )
    labels = {int(row): known[place].id for row, place in zip(rows, places, strict=True)}
    return [labels.get(k, f"point {k + 1} of the JSON") for k in range(size)], "for the places at its coordinates"
