"""From a city's sites, or from labelled days, to a model."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event

import numpy as np

from routing.engine.errors import Cancelled, InputError
from routing.engine.learning.days import LabelledDay, check_training, customer_coordinates, draw_days, label_day
from routing.engine.learning.limits import MAX_ZONES, MIN_DIFFERENT_DAYS
from routing.engine.learning.model import EtaModel
from routing.engine.learning.past_tours import PastTours
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Ints
from routing.engine.numerics.cores import cores
from routing.engine.progress import Progress, part_of, quiet

HELD_OUT_SHARE = 0.1


def train(
    sites: Problem, *, customers: int = 50, days: int = 600, seed: int = 0, progress: Progress = quiet
) -> EtaModel:
    """Draws days from the sites, labels them on all of this machine's cores, and fits a model."""
    check_training(customers, days)
    customer_coordinates(sites)
    labelled = label_days(sites, draw_days(sites.customers, customers, days, seed), seed, part_of(progress, 0, 0.95))
    return fit_model(
        labelled, start=sites.start, profile=sites.profile, past_days=0, seed=seed, progress=part_of(progress, 0.95, 1)
    )


def label_days(sites: Problem, days: Sequence[Ints], seed: int, progress: Progress = quiet) -> list[LabelledDay]:
    """Threads suffice, as the kernels release the GIL. `progress` is called on the caller's thread alone."""
    stopped = Event()

    def check(done: float, message: str) -> None:
        if stopped.is_set():
            raise Cancelled

    pool = ThreadPoolExecutor(cores())
    try:
        futures = [pool.submit(lambda day: label_day(sites.among(day), seed, check), day) for day in days]
        labelled: list[LabelledDay] = []
        while len(labelled) < len(days):
            progress(len(labelled) / len(days), f"Solving training day {len(labelled) + 1} of {len(days)}")
            if wait([futures[len(labelled)]], 0.2).done:
                labelled.append(futures[len(labelled)].result())
        return labelled
    finally:
        stopped.set()
        pool.shutdown(cancel_futures=True)


def fit_model(
    days: Sequence[LabelledDay], *, start: float, profile: str, past_days: int, seed: int, progress: Progress = quiet
) -> EtaModel:
    """The model with the number of zones that validates best. The first `past_days` are past lists, the rest drawn."""
    from threadpoolctl import threadpool_limits

    from routing.engine.learning.fitting import Fitted, fit_zones

    past_days = sum(1 for day in days[:past_days] if day.ids)
    days = [day for day in days if day.ids]
    taught, held_out = split_days(days, seed)
    fitted: dict[int, Fitted] = {}
    with threadpool_limits(1):
        # One zone is tried only if no other number can be fitted.
        for count in (*range(2, MAX_ZONES + 1), 1):
            if count > 1 or not fitted:
                progress(max(count - 2, 0) / MAX_ZONES, f"Fitting the network with {count} zones")
                if found := fit_zones(taught, held_out, count, seed % 2**32):
                    fitted[count] = found
    # The held-out days choose nothing, so their score is fair. Of equal scores the fewest zones win.
    best = max(fitted.values(), key=lambda found: found.validation_r2)
    return EtaModel(
        start=float(start),
        profile=profile,
        past_days=past_days,
        drawn_days=len(days) - past_days,
        held_out_days=len({day.identity for day in held_out}),
        customers=round(float(np.median([len(day.ids) for day in days]))),
        r2_by_zones={count: found.r2 for count, found in fitted.items()},
        zones=best.zones,
        network=best.network,
        tours=PastTours.of(days),
        validation_r2_by_zones={count: found.validation_r2 for count, found in fitted.items()},
    )


def split_days(days: Sequence[LabelledDay], seed: int) -> tuple[list[LabelledDay], list[LabelledDay]]:
    """The days to fit on and those to score on. Copies of a day stay together, or the score would flatter."""
    keys = [day.identity for day in days]
    different = list(dict.fromkeys(keys))
    if len(different) < MIN_DIFFERENT_DAYS:
        raise InputError(
            f"Training needs at least {MIN_DIFFERENT_DAYS} different days with customers, not {len(different)}. "
            "Add sites or past lists, or ask for more days."
        )
    count = max(2, round(HELD_OUT_SHARE * len(different)))
    held = {different[k] for k in np.random.default_rng(seed).choice(len(different), count, replace=False)}
    return (
        [day for day, key in zip(days, keys, strict=True) if key not in held],
        [day for day, key in zip(days, keys, strict=True) if key in held],
    )
