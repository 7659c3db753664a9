"""Seeded fleet days with the rules mixed at random, as plain data and as a `Problem`."""

import random
from dataclasses import dataclass, replace
from itertools import permutations

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle

START = 480


@dataclass
class Day:
    places: list
    vans: list
    curves: dict
    balance: bool
    hard_windows: bool
    km: list | None = None
    keep_minutes: float = 6

    def problem(self):
        times = TravelTimes.from_points(len(self.places), self.curves).with_kilometres(self.km)
        rules = {"balance": self.balance, "hard_windows": self.hard_windows, "keep_minutes": self.keep_minutes}
        return Problem(self.places, times, START, vehicles=self.vans, **rules)


def mixed_day(seed, customers, vans, hours=2):
    """Travel times are FIFO but not metric, and some customers share a door."""
    draw = random.Random(seed)
    span = 60 * hours
    often = {rule: draw.choice([0, 0.4, 0.8]) for rule in range(20)}

    def now_and_then(rule, value, otherwise=None):
        return value if draw.random() < often[rule] else otherwise

    def customer(name):
        opens = START + draw.randrange(span)
        closes = opens + draw.randrange(5, 40)
        second = now_and_then(0, closes + draw.randrange(5, 40))
        return Place(
            name,
            service_minutes=draw.randrange(8),
            window_start=now_and_then(1, opens),
            window_end=closes if second else now_and_then(1, closes),
            window2_start=second,
            window2_end=second and second + 20,
            setup_minutes=now_and_then(2, draw.randrange(6), 0),
            loads=now_and_then(3, {"kg": draw.randrange(1, 7), "m3": draw.randrange(3) / 10}, {}),
            pickups=now_and_then(4, {"kg": draw.randrange(1, 7)}, {}),
            skills=now_and_then(5, draw.choice([(), ("cold",)]), ()),
            vehicle=now_and_then(6, draw.choice(["", "", f"v{draw.randrange(vans)}"]), ""),
            priority=now_and_then(7, draw.choice([-1, 1, 2]), 0),
        )

    def van(name):
        leaves, rest = START + now_and_then(8, draw.randrange(30), 0), START + draw.randrange(15, span // 2 + 10)
        has_break = now_and_then(9, True)
        room = max(1, customers // vans // 2)
        return Vehicle(
            name,
            capacities=now_and_then(10, {"kg": room * draw.randrange(5, 14), "m3": 0.3 * room}, {}),
            shift_start=leaves,
            latest_start=now_and_then(11, leaves + draw.randrange(40)),
            shift_end=now_and_then(12, leaves + draw.randrange(span // 3, span + 30)),
            max_minutes=now_and_then(13, draw.randrange(span // 3, span)),
            start=now_and_then(14, "yard", "depot"),
            end=now_and_then(15, draw.choice(["yard", None]), "depot"),
            break_minutes=15 if has_break else 0,
            break_start=has_break and rest,
            break_end=has_break and rest + draw.randrange(5, 25),
            skills=now_and_then(16, ("cold",), ()),
            fixed_minutes=now_and_then(17, draw.randrange(40), 0),
        )

    fleet = [van(f"v{k}") for k in range(vans)]
    places = [Place("depot", service_minutes=now_and_then(18, 5, 0)), *(customer(f"c{k}") for k in range(customers))]
    places += [Place("yard")] * any("yard" in (each.start, each.end) for each in fleet)
    doors = [(draw.randrange(20), draw.randrange(20)) for _ in places]
    doors[2] = now_and_then(2, doors[1], doors[2])
    curves = {}
    for i, j in permutations(range(len(places)), 2):
        usual = abs(doors[i][0] - doors[j][0]) + abs(doors[i][1] - doors[j][1])
        moments = range(START, START + span, 40) if often[19] else [START]
        curves[i, j] = [(moment, round(usual * draw.uniform(0.6, 1.4))) for moment in moments]
    return Day(places, fleet, curves, draw.random() < 0.3, draw.random() < 0.3)


def day_of_all_rules(seed, customers, vans, hours=2):
    """A mixed day that also has money, reloads, depots, pairs, positions, usual vans and breaks on long tours."""
    day, draw = mixed_day(seed, customers, vans, hours), random.Random(f"more {seed}")
    span, often = 60 * hours, {rule: draw.choice([0, 0.4, 0.8]) for rule in range(14)}

    def now_and_then(rule, value, otherwise=None):
        return value if draw.random() < often[rule] else otherwise

    def van(old):
        if old.break_minutes and now_and_then(0, True):
            old = replace(old, break_start=None, break_end=None)
        return replace(
            old,
            break_after_minutes=now_and_then(1, draw.randrange(20, span), 360),
            cost_per_km=now_and_then(2, draw.randrange(4) / 2, 0),
            cost_per_hour=now_and_then(2, draw.randrange(3) * 30, 0),
            fixed_cost=now_and_then(3, draw.randrange(30), 0),
            max_km=now_and_then(4, draw.randrange(20, span // 2)),
            max_stops=now_and_then(5, draw.randrange(1, 2 + customers // vans)),
            reload_minutes=now_and_then(6, draw.choice([0, 5])),
            capacities=now_and_then(6, {"kg": draw.randrange(5, 9)}, old.capacities),
        )

    places, fleet = list(day.places), [van(each) for each in day.vans]
    for k in range(1, customers + 1):
        source = now_and_then(7, draw.choice([0, draw.randrange(max(k - 3, 0), k)]), 0)
        position = now_and_then(8, draw.choice(["", "", "first", "last"]), "")
        places[k] = replace(
            places[k],
            loads=now_and_then(6, {"kg": draw.randrange(2, 6)}, places[k].loads),
            pickup_from=places[source].id if source else "",
            position=places[source].position if source and places[source].position else "" if source else position,
            ready=now_and_then(9, draw.choice([None, START + draw.randrange(span // 2)])),
            depot=now_and_then(10, draw.choice(["", draw.choice(fleet).start]), ""),
            usual_vehicle=now_and_then(11, f"v{draw.randrange(vans + 1)}", ""),
        )
    size = range(len(places))
    km = [[day.curves.get((i, j), [(0, 0)])[0][1] * draw.randrange(4, 9) / 8 for j in size] for i in size]
    return replace(day, places=places, vans=fleet, km=km)


def padded(day, more=10):
    """With more customers at the depot's door, who go on a van of their own that can do nothing else."""
    pads = [Place(f"p{k}", vehicle="pad", priority=9) for k in range(more)]
    doors = [*range(len(day.places)), *[0] * more]
    pairs = permutations(range(len(doors)), 2)
    curves = {(i, j): day.curves.get((doors[i], doors[j]), [(0, 0)]) for i, j in pairs}
    places = [replace(place, loads={**place.loads, "pallets": 1}) for place in day.places]
    van = Vehicle("pad", {"pallets": 0}, START, end=None)
    return replace(day, places=[*places, *pads], vans=[*day.vans, van], curves=curves)
