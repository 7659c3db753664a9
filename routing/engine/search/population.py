"""Choosing among orders and crossing them. What sets two orders apart is when each customer is served."""

import numpy as np

from routing.engine.numerics.arrays import Ints

_MIRRORED = 0.3


def survivors(orders: list[Ints], count: int, apart: float) -> list[Ints]:
    """The first `count` of `orders`, passing over any whose customers are, on average, within `apart` positions of
    where an earlier survivor has them. Those passed over fill the places that are left."""
    positions = np.argsort(orders, axis=1)
    distinct, chosen = np.ones(len(orders), bool), list[int]()
    while len(chosen) < count and distinct.any():
        chosen.append(int(distinct.argmax()))
        distinct &= np.abs(positions - positions[chosen[-1]]).sum(axis=1) > apart * positions.shape[1]
    chosen += [k for k in range(len(orders)) if k not in chosen]
    return [orders[k] for k in chosen[:count]]


def child(orders: list[Ints], random: np.random.Generator) -> Ints:
    """One parent's stretch, kept at its place in the day, and the other customers in another parent's order.

    Earlier orders are likelier parents.
    """
    favour, other, mirror, one, two, kind = random.random(6)
    mother, father = orders[int(favour**2 * len(orders))], orders[int(other * len(orders))]
    if father is mother or mirror < _MIRRORED:
        father = father[::-1]
    first, last = sorted(int(share * (len(mother) + 1)) for share in (one, two))
    if kind < 1 / 3:
        first = 0
    elif kind < 2 / 3:
        last = len(mother)
    missing = np.ones(len(mother) + 1, bool)
    missing[mother[first:last]] = False
    rest = father[missing[father]]
    return np.concatenate((rest[:first], mother[first:last], rest[first:]))
