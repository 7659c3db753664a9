"""The paper's learner for one number of zones: K-means, then a small network from zone counts to zone ETAs."""

import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor

from routing.engine.arrays import Floats
from routing.engine.geometry import to_coordinates, to_metres
from routing.engine.learning.days import LabelledDay
from routing.engine.learning.model import Zone, nearest_zone
from routing.engine.learning.network import Network

HIDDEN_NEURONS = 5
# A zone whose ETA varies by less than this many minutes has nothing to predict.
STEADY = 1e-6


class Fitted(NamedTuple):
    r2: float
    zones: list[Zone]
    network: Network


def fit_zones(taught: Sequence[LabelledDay], held_out: Sequence[LabelledDay], count: int, seed: int) -> Fitted | None:
    """None when the days cannot fill and score this many zones."""
    places, visits = np.unique(np.concatenate([day.coordinates for day in taught]), axis=0, return_counts=True)
    if len(places) < count:
        return None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        means = KMeans(count, n_init=5, random_state=seed).fit(to_metres(places, places[0]), sample_weight=visits)
        centres = to_coordinates(means.cluster_centers_, places[0])
        (counts, etas), (new_counts, new_etas) = zone_table(taught, centres), zone_table(held_out, centres)
        if min((counts > 0).sum(axis=0).min(), (new_counts > 0).sum(axis=0).min()) < 2:
            return None
        network = _fit_network(counts, etas, seed)

    errors = network.predict(new_counts) - new_etas
    squared, variance = np.nanmean(errors**2, axis=0), np.nanvar(new_etas, axis=0)
    r2 = np.where(variance > STEADY**2, 1 - squared / np.maximum(variance, STEADY**2), 0.0)
    rows = np.column_stack([centres, np.nanmean(errors, axis=0), np.nanmean(np.abs(errors), axis=0), np.sqrt(squared)])
    return Fitted(float(r2.mean()), [Zone(*row) for row in rows.tolist()], network)


def zone_table(days: Sequence[LabelledDay], centres: Floats) -> tuple[Floats, Floats]:
    """By day and zone, the number of customers and their mean arrival, which is NaN where there are none."""
    counts, totals = np.zeros((2, len(days), len(centres)))
    for row, day in enumerate(days):
        zones = nearest_zone(day.coordinates, centres)
        counts[row] = np.bincount(zones, minlength=len(centres))
        totals[row] = np.bincount(zones, day.arrivals, len(centres))
    return counts, totals / np.where(counts > 0, counts, np.nan)


def _fit_network(counts: Floats, etas: Floats, seed: int) -> Network:
    count_mean, count_scale = counts.mean(axis=0), np.where(counts.std(axis=0) > 0, counts.std(axis=0), 1.0)
    eta_mean, eta_scale = np.nanmean(etas, axis=0), np.maximum(np.nanstd(etas, axis=0), STEADY)
    # The regressor needs every target, so an empty zone gets the zone's mean.
    targets = np.nan_to_num((etas - eta_mean) / eta_scale)
    regressor = MLPRegressor(hidden_layer_sizes=(HIDDEN_NEURONS,), activation="tanh", solver="lbfgs", random_state=seed)
    regressor.fit((counts - count_mean) / count_scale, targets if targets.shape[1] > 1 else targets[:, 0])
    (hidden, output), (hidden_bias, output_bias) = regressor.coefs_, regressor.intercepts_
    return Network(
        hidden / count_scale[:, None],
        hidden_bias - count_mean / count_scale @ hidden,
        output * eta_scale,
        output_bias * eta_scale + eta_mean,
    )
