"""The paper's learner for one number of zones: K-means, then a small network from zone counts to zone ETAs."""

import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning

from routing.engine.learning.days import LabelledDay
from routing.engine.learning.model import Zone, nearest_zone
from routing.engine.learning.network import EtaNetwork
from routing.engine.learning.penalty import FOLDS, STEADY, choose_penalty, fit_network
from routing.engine.model.geometry import to_coordinates, to_metres
from routing.engine.numerics.arrays import Floats, Ints


class Fitted(NamedTuple):
    r2: float
    """The share of the zone means' squared error that the network saves."""
    zones: list[Zone]
    network: EtaNetwork
    validation_r2: float = 0.0
    """By cross-validation on the fitted days, where `r2` is on the held-out days."""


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
        choice = choose_penalty(counts, etas, _folds(taught, seed), seed)
        network = fit_network(counts, etas, choice.penalty, seed)

    errors = network.predict(new_counts) - new_etas
    squared = np.nanmean(errors**2, axis=0)
    # Zones are pooled, as one that happens to be steady on the held-out days would swamp a mean of their own scores.
    of_means = np.nansum((fit_network(counts, etas, np.inf, seed).predict(new_counts) - new_etas) ** 2)
    r2 = 1 - np.nansum(errors**2) / of_means if of_means > STEADY**2 else 0.0
    rows = np.column_stack([centres, np.nanmean(errors, axis=0), np.nanmean(np.abs(errors), axis=0), np.sqrt(squared)])
    return Fitted(float(r2), [Zone(*row) for row in rows.tolist()], network, choice.r2)


def zone_table(days: Sequence[LabelledDay], centres: Floats) -> tuple[Floats, Floats]:
    """By day and zone, the number of customers and their mean arrival, which is NaN where there are none."""
    counts, totals = np.zeros((2, len(days), len(centres)))
    for row, day in enumerate(days):
        zones = nearest_zone(day.coordinates, centres)
        counts[row] = np.bincount(zones, minlength=len(centres))
        totals[row] = np.bincount(zones, day.arrivals, len(centres))
    return counts, totals / np.where(counts > 0, counts, np.nan)


def _folds(days: Sequence[LabelledDay], seed: int) -> Ints:
    """Each day's fold. Copies of a day share one, or a network that learns days by heart would score well."""
    keys = [day.identity for day in days]
    different = list(dict.fromkeys(keys))
    fold = dict(zip(different, np.random.default_rng(seed).permutation(len(different)) % FOLDS, strict=True))
    return np.array([fold[key] for key in keys])
