"""The network's weight penalty, chosen by cross-validation on the fitted days alone."""

from math import inf
from typing import NamedTuple

import numpy as np
from sklearn.neural_network import MLPRegressor

from routing.engine.learning.network import EtaNetwork
from routing.engine.numerics.arrays import Floats, Ints

HIDDEN_NEURONS = 5
# A zone whose ETA varies by less than this many minutes has nothing to predict.
STEADY = 1e-6
FOLDS = 3
# Strongest first. The search ends once R² has fallen this far from its best, as weaker ones only overfit more.
_PENALTIES, _FALL = (100.0, 30.0, 10.0, 1.0, 0.01), 0.02
# A network must beat the zone means by this many standard errors, or its lead may be luck.
_LEAST_LEAD = 2.0


class ChosenPenalty(NamedTuple):
    penalty: float
    """Infinite for a network of no weights, which predicts each zone's mean."""
    r2: float


def choose_penalty(counts: Floats, etas: Floats, folds: Ints, seed: int) -> ChosenPenalty:
    """`counts` and `etas` are by day and zone, and `folds` has each day's."""
    of_means = _squared_errors(counts, etas, folds, inf, seed)
    scale = max(of_means.mean(), STEADY**2)
    best = ChosenPenalty(inf, 0.0)
    for penalty in _PENALTIES:
        gains = (of_means - _squared_errors(counts, etas, folds, penalty, seed)) / scale
        r2 = float(gains.mean())
        if r2 > max(best.r2, _LEAST_LEAD * gains.std(ddof=1) / np.sqrt(len(gains))):
            best = ChosenPenalty(penalty, r2)
        elif r2 < best.r2 - _FALL:
            break
    return best


def _squared_errors(counts: Floats, etas: Floats, folds: Ints, penalty: float, seed: int) -> Floats:
    """By day, of a network fitted on the other folds. A zone counts if both the day and those folds have it."""
    errors = np.zeros(etas.shape)
    for fold in np.unique(folds):
        rest = folds != fold
        if rest.any():
            network = fit_network(counts[rest], etas[rest], penalty, seed)
            errors[~rest] = (network.predict(counts[~rest]) - etas[~rest]) * counts[rest].any(axis=0)
    return np.nansum(errors**2, axis=1)


def fit_network(counts: Floats, etas: Floats, penalty: float, seed: int) -> EtaNetwork:
    zones, days = counts.shape[1], np.maximum((counts > 0).sum(axis=0), 1)
    eta_mean = np.nansum(etas, axis=0) / days
    if penalty == inf:
        weights = np.zeros((zones, HIDDEN_NEURONS))
        return EtaNetwork(weights, np.zeros(HIDDEN_NEURONS), weights.T, eta_mean)
    count_mean, count_scale = counts.mean(axis=0), np.where(counts.std(axis=0) > 0, counts.std(axis=0), 1.0)
    # The regressor needs every target, so an empty zone gets the zone's mean.
    deviations = np.nan_to_num(etas - eta_mean)
    eta_scale = np.maximum(np.sqrt((deviations**2).sum(axis=0) / days), STEADY)
    targets = deviations / eta_scale
    regressor = MLPRegressor(
        hidden_layer_sizes=(HIDDEN_NEURONS,), activation="tanh", solver="lbfgs", alpha=penalty, random_state=seed
    )
    regressor.fit((counts - count_mean) / count_scale, targets if zones > 1 else targets[:, 0])
    (hidden, output), (hidden_bias, output_bias) = regressor.coefs_, regressor.intercepts_
    return EtaNetwork(
        hidden / count_scale[:, None],
        hidden_bias - count_mean / count_scale @ hidden,
        output * eta_scale,
        output_bias * eta_scale + eta_mean,
    )
