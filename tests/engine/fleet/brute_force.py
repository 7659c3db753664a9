"""The rules of a fleet day, written once more from their description, with no code of the engine's."""

from functools import cache
from itertools import groupby, pairwise, permutations, product
from math import inf

from pytest import approx

SLACK = 1e-5


def travel(points, now):
    for (before, first), (after, second) in pairwise(points):
        if before <= now <= after:
            return first + (second - first) * (now - before) / (after - before)
    return points[0][1] if now < points[0][0] else points[-1][1]


def index(day, name):
    return [place.id for place in day.places].index(name)


def stops_of(day, van, order):
    return [index(day, van.start), *order, *([] if van.end is None else [index(day, van.end)])]


def trips_of(day, van, order):
    trips = [[]]
    for stop in order:
        trips.append([]) if stop == index(day, van.start) else trips[-1].append(day.places[stop])
    return trips


def door_of(day, stop):
    def at_once(*pair):
        return not any(minutes for _, minutes in day.curves.get(pair, ()))

    return min(other for other in range(len(day.places)) if at_once(stop, other) and at_once(other, stop))


def kilometres(day, van, order):
    return sum(day.km[here][there] for here, there in pairwise(stops_of(day, van, order))) if day.km else 0


def may_load(day, van, trip):
    ids = [place.id for place in trip]
    for k, place in enumerate(trip):
        if place.vehicle not in ("", van.id) or set(place.skills) - set(van.skills):
            return False
        if place.depot not in ("", van.start) or place.pickup_from not in ("", *ids[:k]):
            return False
    if any(place.pickup_from in ids and place.id not in ids for place in day.places):
        return False
    return all(
        sum(place.pickups.get(kind, 0) for place in trip[:k])
        + sum(place.loads.get(kind, 0) for place in trip[k:] if place.pickup_from in ("", *ids[:k]))
        <= capacity + SLACK
        for kind, capacity in van.capacities.items()
        for k in range(len(trip) + 1)
    )


def may_carry(day, van, order):
    trips = trips_of(day, van, order)
    if not all(trips) or (len(trips) > 1 and van.reload_minutes is None):
        return False
    turns = [["first", "", "last"].index(place.position) for trip in trips for place in trip]
    stops = sum(len(list(groupby(door_of(day, index(day, place.id)) for place in trip))) for trip in trips)
    if turns != sorted(turns) or stops > (van.max_stops or inf) or kilometres(day, van, order) > (van.max_km or inf):
        return False
    if van.latest_start and any((place.ready or 0) > van.latest_start for place in trips[0]):
        return False
    return all(may_load(day, van, trip) for trip in trips)


def keeps_its_break(van, leaves, finish, begin):
    if begin is None:
        out_all_through = van.break_start and leaves <= van.break_start and finish >= van.break_end
        return not van.break_minutes or not (out_all_through or finish - leaves > van.break_after_minutes + SLACK)
    if van.break_start and leaves <= van.break_end and finish >= van.break_start:
        return van.break_start <= begin <= van.break_end + SLACK
    return begin <= leaves + van.break_after_minutes + SLACK


def drive(day, van, order, departure, rest):
    """(late, minutes), or None for a broken rule.

    `rest` is None, or a stop's number, whether it is served, and whether the van waits for the break's window.
    """
    ready = [max(place.ready or 0 for place in trip) for trip in trips_of(day, van, order)]
    now = departure = max(departure, ready.pop(0))
    late, begin = 0, None
    for number, (here, there) in enumerate(pairwise(stops_of(day, van, order))):
        place, points = day.places[there], day.curves.get((here, there), [(0, 0)])
        now += travel(points, now) + (place.setup_minutes if any(minutes for _, minutes in points) else 0)
        for served in (False, True):
            if served and number < len(order) and place.id == van.start:
                now = max(now + van.reload_minutes, ready.pop(0))
            elif served:
                opens, closes = place.window_start or -inf, place.window_end or inf
                if place.window2_start and now > closes + SLACK:
                    opens, closes = place.window2_start, place.window2_end
                late += max(0, max(now, opens) - closes)
                now = max(now, opens) + place.service_minutes
            if rest and rest[:2] == (number, served):
                begin = max(now, van.break_start) if rest[2] else now
                now = begin + van.break_minutes
    if not keeps_its_break(van, departure, now, begin):
        return None
    if now > (van.shift_end or inf) + SLACK or now - departure > (van.max_minutes or inf) + SLACK:
        return None
    return None if day.hard_windows and late > SLACK else (round(late, 5), now - departure)


def best_drive(day, van, order, departures):
    if not may_carry(day, van, order):
        return None
    slots = product(range(len(order) + (van.end is not None)), (False, True), {False, bool(van.break_start)})
    rests = [None, *(slots if van.break_minutes else ())]
    drives = (drive(day, van, order, departure, rest) for departure in departures for rest in rests)
    return min(filter(None, drives), default=None)


def figures(day, van, order, late, minutes):
    """One tour's part in each step of the ranking: lateness, length, cost and minutes."""
    names = [each.id for each in day.vans]
    moved = day.keep_minutes * sum(day.places[k].usual_vehicle in set(names) - {van.id} for k in order)
    work = minutes + moved + van.fixed_minutes
    if not any(each.cost_per_km or each.cost_per_hour for each in day.vans):
        return late, (minutes + moved) * day.balance, 0, work + van.fixed_cost
    km = kilometres(day, van, order) + (0 if van.cost_per_hour else moved / 2)
    cost = van.fixed_cost + van.cost_per_km * km + van.cost_per_hour * work / 60
    return late, round((minutes + moved) * day.balance, 5), round(cost, 5), work


def score(day, tours, unserved):
    """`tours` has each one's customers and its figures."""
    late, lengths, cost, minutes = list(zip(*(each for _, each in tours), strict=True)) or [()] * 4
    doors = [door for customers, _ in tours for door in {door_of(day, stop) for stop in customers}]
    return (
        sorted((day.places[k].priority for k in unserved), reverse=True),
        round(sum(late), 4),
        (len(doors) - len(set(doors))) * day.balance,
        sorted(filter(None, (round(length, 4) for length in lengths)), reverse=True),
        round(sum(cost), 4),
        round(sum(minutes), 4),
    )


def customers_of(day):
    return [k for k, place in enumerate(day.places) if place.id not in ("depot", "yard")]


def orders_of(day, van, customers):
    """Every order, with every choice of reloads."""
    between = [[], [index(day, van.start)]] if van.reload_minutes is not None else [[]]
    for (first, *rest), gaps in product(permutations(customers), product(between, repeat=len(customers) - 1)):
        yield [first, *(each for gap, stop in zip(gaps, rest, strict=True) for each in (*gap, stop))]


def best_score(day):
    """Over every plan whose vans leave at a whole minute."""

    @cache
    def best_tour(number, customers):
        van = day.vans[number]
        departures = range(van.shift_start, (van.latest_start or van.shift_start) + 1)
        drives = ((order, best_drive(day, van, order, departures)) for order in orders_of(day, van, customers))
        return min((figures(day, van, order, *found) for order, found in drives if found), default=None)

    customers, scores = customers_of(day), []
    for choice in product([None, *range(len(day.vans))], repeat=len(customers)):
        shares = {
            number: tuple(k for k, van in zip(customers, choice, strict=True) if van == number)
            for number in set(choice)
        }
        tours = [(share, best_tour(number, share)) for number, share in shares.items() if number is not None]
        if all(found for _, found in tours):
            scores.append(score(day, tours, shares.get(None, ())))
    return min(scores)


def checked_score(day, plan):
    """Drives the plan from its own departures, and fails on a broken rule or a wrong figure."""
    tours, served = [], []
    for tour in plan.tours:
        van, order, departure = tour.vehicle, tour.order.tolist(), float(tour.departure[0])
        ready = max(place.ready or 0 for place in trips_of(day, van, order)[0])
        assert max(van.shift_start, ready) <= departure <= max(van.latest_start or van.shift_start, ready)
        found = best_drive(day, van, order, [departure])
        assert found, f"{van.id} breaks a rule"
        assert abs(found[0] - tour.late_minutes) < 1e-4 and abs(found[1] - tour.minutes) < 1e-4
        tours.append((tour.customers.tolist(), figures(day, van, order, *found)))
        served += tours[-1][0]
    unserved = [k for k in customers_of(day) if k not in served]
    assert sorted(served + unserved) == customers_of(day) and len(plan.orders) == len(plan.tours)
    assert [each.id for each in plan.unserved] == [day.places[k].id for k in unserved]
    assert all(each.reason for each in plan.unserved)
    found, (_, *steps) = score(day, tours, unserved), plan.rank.steps
    for own, theirs in zip(steps, found[1:], strict=True):
        assert (list(filter(None, own)) if isinstance(own, tuple) else own) == approx(theirs, abs=1e-3)
    return found
