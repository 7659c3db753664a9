"""Ridge regression of log(driven / predicted), which sets aside the legs that were no plain drive."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from sklearn.linear_model import Ridge

from routing.engine.model.clock import DAY
from routing.engine.model.geometry import to_coordinates, to_metres
from routing.engine.numerics.arrays import Bools, Floats
from routing.traffic.daily import HOURS, MID_HOURS
from routing.traffic.learned.correction import LENGTHS, Correction, log_length, log_speed, nearness
from routing.traffic.learned.legs import TimedLegs

# How large each effect is expected to be. An effect outgrows this only as far as the legs insist.
_OVERALL, _LENGTH_SLOPE, _ONE_LENGTH, _PART_OF_DAY, _ONE_HOUR, _SPEED, _AREA = 1.0, 0.4, 0.05, 0.06, 0.08, 0.3, 0.04
_FULL_SUPPORT_LEGS = 3
_AREA_RADII = (0.2, 0.8)
"""As shares of the usual leg's length."""
_MOST_AREAS, _FEWEST_ENDS = 200, 4
_LEAST_SCATTER = 0.04
_ODD_SCATTERS = 3.2
_ROUNDS = 8
_APART = np.array([-0.01, 0.01])


def plain_drives(legs: TimedLegs) -> Bools:
    """False for a leg far from what legs like it took, such as a forgotten tap or a stop for lunch."""
    features, ratios = _features(legs, with_areas=False)[0], np.log(legs.driven / legs.predicted)
    errors = ratios - np.median(ratios)
    # Least absolute errors come first: they follow a slow hour that most legs show, and not a few long stops in it.
    for _ in range(_ROUNDS):
        scatter = _scatter(errors)
        weights = scatter / np.maximum(np.abs(errors), scatter / 4)
        errors = ratios - features @ _coefficients(features, ratios, scatter, weights)
    plain = np.abs(errors) <= _ODD_SCATTERS * _scatter(errors)
    for _ in range(_ROUNDS // 2):
        errors = ratios - features @ _coefficients(features[plain], ratios[plain], _scatter(errors[plain]))
        plain = np.abs(errors) <= _ODD_SCATTERS * _scatter(errors[plain])
    return plain


def fit(legs: TimedLegs, with_areas: bool) -> Correction:
    """`legs` are comparable, plain drives."""
    (features, correction_from), ratios = _features(legs, with_areas), np.log(legs.driven / legs.predicted)
    errors = ratios - np.median(ratios)
    for _ in range(3):
        scatter = _scatter(errors)
        # Huber's weights.
        coefficients = _coefficients(features, ratios, scatter, 1 / np.maximum(np.abs(errors) / (2 * scatter), 1))
        errors = ratios - features @ coefficients
    return _right_in_total(correction_from(coefficients), legs)


def _right_in_total(correction: Correction, legs: TimedLegs) -> Correction:
    """A fit of logarithms finds the usual leg, but a tour is a sum, and slow legs add more than quick ones save."""
    for _ in range(3):
        shortfall = np.log(legs.driven.sum() / legs.corrected(correction).predicted.sum())
        correction = replace(correction, by_length=correction.by_length + shortfall)
    return correction


def _coefficients(features: Floats, ratios: Floats, scatter: float, weights: Floats | None = None) -> Floats:
    return Ridge(alpha=scatter**2, fit_intercept=False).fit(features, ratios, weights).coef_


def _scatter(errors: Floats) -> float:
    """The standard deviation, were the errors normal."""
    return max(1.4826 * float(np.median(np.abs(errors))), _LEAST_SCATTER)


def _features(legs: TimedLegs, with_areas: bool) -> tuple[Floats, Callable[[Floats], Correction]]:
    """A row for each leg, and what makes a correction of the columns' coefficients."""
    length, knots = log_length(legs.predicted), np.log(LENGTHS)
    speed = log_speed(legs.km, length)
    known = speed[np.isfinite(speed)]
    speeds = np.quantile(known, [0.01, 0.99]) + _APART if len(known) else np.log(Correction().speeds)
    areas = _areas(legs) if with_areas and len(known) else Correction().areas
    at_hour, at_length = _shares(legs.departures, MID_HOURS, DAY), _shares(length, knots)
    hours_apart = np.abs((MID_HOURS[:, None] - MID_HOURS + DAY / 2) % DAY - DAY / 2) / 60
    length_values = [np.full(len(knots), _OVERALL), _LENGTH_SLOPE * (knots - length.mean())]
    # Each term: how much each leg takes of each of its values, and those values for each coefficient.
    terms = [
        (at_hour, np.hstack([_PART_OF_DAY * np.exp(-((hours_apart / 2) ** 2)), _ONE_HOUR * np.eye(HOURS)])),
        (at_length, np.column_stack([*length_values, _ONE_LENGTH * np.eye(len(knots))])),
        (np.nan_to_num(_shares(speed, speeds)), _SPEED * (speeds - (known.mean() if len(known) else 0))[:, None]),
        (nearness(legs.origins, areas) + nearness(legs.targets, areas), _AREA * np.eye(len(areas))),
    ]
    hour_support, length_support = (np.minimum(at.sum(axis=0) / _FULL_SUPPORT_LEGS, 1) for at in (at_hour, at_length))
    support = (at_hour @ hour_support) * (at_length @ length_support)

    def correction_from(coefficients: Floats) -> Correction:
        parts = np.split(coefficients, np.cumsum([values.shape[1] for _, values in terms])[:-1])
        by_hour, by_length, by_speed, by_area = (values @ part for (_, values), part in zip(terms, parts, strict=True))
        return Correction(
            by_hour=by_hour,
            hour_support=hour_support,
            by_length=by_length,
            length_support=length_support,
            speeds=np.exp(speeds),
            by_speed=by_speed,
            areas=areas,
            by_area=by_area,
        )

    return support[:, None] * np.hstack([shares @ values for shares, values in terms]), correction_from


def _shares(values: Floats, knots: Floats, period: float | None = None) -> Floats:
    """By value and knot: the knot's weight in a straight line between the two around the value."""
    return np.column_stack([np.interp(values, knots, one, period=period) for one in np.eye(len(knots))])


def _areas(legs: TimedLegs) -> Floats:
    """The busiest squares of a fine grid and of a coarse one."""
    ends = np.concatenate([legs.origins, legs.targets])
    ends = ends[np.isfinite(ends[:, 0])]
    middle, areas = np.median(ends, axis=0), []
    for share in _AREA_RADII:
        km = max(share * float(np.nanmedian(legs.km)), 0.1)
        squares, counts = np.unique(np.round(to_metres(ends, middle) / (1000 * km)), axis=0, return_counts=True)
        busiest = np.argsort(-counts, kind="stable")[: min(_MOST_AREAS, (counts >= _FEWEST_ENDS).sum())]
        areas.append(np.column_stack([to_coordinates(1000 * km * squares[busiest], middle), np.full(len(busiest), km)]))
    return np.concatenate(areas)
