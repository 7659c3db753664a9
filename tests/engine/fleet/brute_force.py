"""The rules of a fleet day, written once more from their description, with no code of the engine's."""

from functools import cache
from itertools import pairwise, permutations, product
from math import inf

SLACK = 1e-5


def travel(points, now):
    for (before, first), (after, second) in pairwise(points):
        if before <= now <= after:
            return first + (second - first) * (now - before) / (after - before)
    return points[0][1] if now < points[0][0] else points[-1][1]


def may_carry(day, van, order):
    customers = [day.places[k] for k in order]
    if any(place.vehicle not in ("", van.id) or set(place.skills) - set(van.skills) for place in customers):
        return False
    return all(
        sum(p.pickups.get(kind, 0) for p in customers[:k]) + sum(p.loads.get(kind, 0) for p in customers[k:])
        <= capacity + SLACK
        for kind, capacity in van.capacities.items()
        for k in range(len(customers) + 1)
    )


def drive(day, van, order, departure, rest):
    """(late, minutes), or None for a broken rule. `rest` is None, or a stop's number and whether it is served."""
    ids = [place.id for place in day.places]
    stops = [ids.index(van.start), *order, *([] if van.end is None else [ids.index(van.end)])]
    now, late = departure, 0
    for number, (here, there) in enumerate(pairwise(stops)):
        place, points = day.places[there], day.curves.get((here, there), [(0, 0)])
        now += travel(points, now) + (place.setup_minutes if any(minutes for _, minutes in points) else 0)
        for served in (False, True):
            if served:
                opens, closes = place.window_start or -inf, place.window_end or inf
                if place.window2_start and now > closes + SLACK:
                    opens, closes = place.window2_start, place.window2_end
                late += max(0, max(now, opens) - closes)
                now = max(now, opens) + place.service_minutes
            if rest == (number, served):
                if now > van.break_end + SLACK:
                    return None
                now = max(now, van.break_start) + van.break_minutes
    if rest is None and van.break_minutes and departure <= van.break_start and now >= van.break_end:
        return None
    if now > (van.shift_end or inf) + SLACK or now - departure > (van.max_minutes or inf) + SLACK:
        return None
    return None if day.hard_windows and late > SLACK else (round(late, 5), now - departure)


def best_drive(day, van, order, departures):
    if not may_carry(day, van, order):
        return None
    rests = [None, *(product(range(len(order) + (van.end is not None)), (False, True)) if van.break_minutes else ())]
    drives = (drive(day, van, order, departure, rest) for departure in departures for rest in rests)
    return min(filter(None, drives), default=None)


def score(day, drives, unserved):
    """`drives` has (late, minutes) by van number."""
    minutes = [minutes for _, minutes in drives.values()]
    return (
        sorted((day.places[k].priority for k in unserved), reverse=True),
        round(sum(late for late, _ in drives.values()), 4),
        round(max(minutes, default=0) * day.balance, 4),
        round(sum(minutes) + sum(day.vans[number].fixed_minutes for number in drives), 4),
    )


def customers_of(day):
    return [k for k, place in enumerate(day.places) if place.id not in ("depot", "yard")]


def best_score(day):
    """Over every plan whose vans leave at a whole minute."""

    @cache
    def best_tour(number, customers):
        van = day.vans[number]
        departures = range(van.shift_start, (van.latest_start or van.shift_start) + 1)
        return min(
            filter(None, (best_drive(day, van, order, departures) for order in permutations(customers))), default=None
        )

    customers, scores = customers_of(day), []
    for choice in product([None, *range(len(day.vans))], repeat=len(customers)):
        shares = {
            number: tuple(k for k, van in zip(customers, choice, strict=True) if van == number)
            for number in set(choice)
        }
        drives = {number: best_tour(number, share) for number, share in shares.items() if number is not None}
        if all(drives.values()):
            scores.append(score(day, drives, shares.get(None, ())))
    return min(scores)


def checked_score(day, plan):
    """Drives the plan from its own departures, and fails on a broken rule or a wrong figure."""
    drives, served = {}, []
    for tour in plan.tours:
        van, order, departure = tour.vehicle, tour.order.tolist(), float(tour.departure[0])
        assert van.shift_start <= departure <= (van.latest_start or van.shift_start)
        found = best_drive(day, van, order, [departure])
        assert found, f"{van.id} breaks a rule"
        assert abs(found[0] - tour.late_minutes) < 1e-4 and abs(found[1] - tour.minutes) < 1e-4
        drives[day.vans.index(van)] = found
        served += order
    unserved = [k for k in customers_of(day) if k not in served]
    assert sorted(served + unserved) == customers_of(day) and len(drives) == len(plan.tours)
    assert [each.id for each in plan.unserved] == [day.places[k].id for k in unserved]
    assert all(each.reason for each in plan.unserved)
    return score(day, drives, unserved)
