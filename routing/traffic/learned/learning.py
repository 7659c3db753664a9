"""Chooses a correction by how it does on legs that it was not fitted to."""

from dataclasses import dataclass, replace

import numpy as np
from sklearn.model_selection import KFold
from threadpoolctl import threadpool_limits

from routing.engine.errors import InputError
from routing.engine.numerics.arrays import Floats
from routing.engine.progress import Progress, quiet
from routing.traffic.learned.correction import FEWEST_LEGS, Correction, HeldOut
from routing.traffic.learned.fitting import fit, plain_drives
from routing.traffic.learned.legs import TimedLegs

_FOLDS = 5
_FEWEST_LEGS_FOR_AREAS = 60
_LEAST_GAIN = 0.0005
_QUANTILES = (np.arange(50) + 0.5) / 50


@dataclass(frozen=True)
class Learned:
    correction: Correction
    """It changes no time unless that helps, but holds the held-out errors either way."""
    odd: list[int]
    """The positions of the legs that were set aside as no plain drive."""
    verdict: str


# The matrices are small: more threads only get in each other's way.
@threadpool_limits.wrap(limits=1)
def learn(timed: TimedLegs, fingerprint: str, progress: Progress = quiet) -> Learned:
    """`timed` holds the predictions of the uncorrected source with that `fingerprint`."""
    kept = np.flatnonzero(timed.comparable)
    if len(kept) < FEWEST_LEGS:
        raise InputError(f"Learning needs at least {FEWEST_LEGS} legs that can be timed, and there are {len(kept)}.")
    progress(0, "Looking for forgotten taps and long stops")
    kept = kept[plain_drives(timed.among(kept))]
    legs = timed.among(kept)
    correction, predicted, chosen = Correction(), legs.predicted, None
    for with_areas in (False, True) if len(kept) >= _FEWEST_LEGS_FOR_AREAS else (False,):
        progress(0.5 if with_areas else 0.2, "Trying corrections on held-out legs")
        if _is_better(rival := _held_out(legs, with_areas), predicted, legs.driven):
            predicted, chosen = rival, with_areas
    before, after = (100 * float(np.abs(each / legs.driven - 1).mean()) for each in (legs.predicted, predicted))
    held_out = HeldOut(before, after, np.quantile(legs.driven / predicted, _QUANTILES))
    verdict = f"No correction lowers the error of {before:.1f}% on held-out legs, so the times stay as they are."
    if chosen is not None:
        correction = fit(legs, chosen)
        by = "length, hour and area" if chosen else "length and hour"
        totals = [100 * (each.sum() / legs.driven.sum() - 1) for each in (legs.predicted, predicted)]
        verdict = (
            f"A correction by {by} {'lowers' if after < before else 'takes'} the error on held-out legs from "
            f"{before:.1f}% to {after:.1f}%. The bias of their total goes from {totals[0]:+.1f}% to {totals[1]:+.1f}%."
        )
    odd = np.setdiff1d(np.flatnonzero(np.isfinite(timed.predicted + timed.driven)), kept).tolist()
    return Learned(replace(correction, source=fingerprint, legs=len(kept), held_out=held_out), odd, verdict)


def _held_out(legs: TimedLegs, with_areas: bool) -> Floats:
    """Each leg's minutes under a correction fitted without it."""
    predicted = np.empty(len(legs.driven))
    for known, unseen in KFold(_FOLDS, shuffle=True, random_state=0).split(predicted):
        predicted[unseen] = legs.among(unseen).corrected(fit(legs.among(known), with_areas)).predicted
    return predicted


def _is_better(rival: Floats, best: Floats, driven: Floats) -> bool:
    """By more than a standard error, which chance seldom gives."""
    gains = _deviance(best, driven) - _deviance(rival, driven)
    return bool(gains.mean() > max(gains.std() / np.sqrt(len(gains)), _LEAST_GAIN))


def _deviance(predicted: Floats, driven: Floats) -> Floats:
    """The gamma deviance, which is least for the mean. An error in per cent would favour times that are too short."""
    return 2 * (driven / predicted - np.log(driven / predicted) - 1)
