"""Numbering places by area, so that the legs which the search compares lie together in memory."""

import numpy as np

from routing.engine.numerics.arrays import Floats, Ints

_FEWEST_HALVED = 8


def by_area(minutes: Floats, places: Ints) -> Ints:
    """These places, in an order where most lie close to the next. Each area is halved across its longest way."""
    if len(places) < _FEWEST_HALVED:
        return places
    one_end = places[minutes[places[0], places].argmax()]
    other_end = places[minutes[one_end, places].argmax()]
    along = places[np.argsort(minutes[one_end, places] - minutes[other_end, places], kind="stable")]
    return np.concatenate([by_area(minutes, half) for half in np.array_split(along, 2)])
