"""The five promises of docs/driving.md hold whatever planners and drivers do, in whatever order."""

import datetime

from django.db import transaction
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from routing.engine.model.vehicle import Vehicle
from tests.day.drivers import DEPOT, Driver, goods_for, takes_goods
from tests.day.planner import VANS, Planner
from tests.driving.street import Clock, street_day
from tests.factories import run_planners_jobs

ORDERS, VAN_IDS = st.sampled_from("abcdef"), st.sampled_from(["red", "blue"])
ONE = {"loads": {"kg": 1}}
SELDOM = st.sampled_from([False, False, False, True])


def told(stops):
    return [(stop["id"], stop["window"], stop["extras"]) for stop in stops]


class Day(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.savepoint = transaction.savepoint_create()
        Clock.set("07:50")
        self.listed, self.cancelled, self.out = set("abcd"), set(), set()
        self.runs, self.proposals, self.first_plan = [], {}, None

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    def ask(self, method, path, body=None):
        """The answer, or None if the planner is refused with a reason."""
        url = path if path.startswith("/api") else f"/api/lists/{self.planner.day.pk}/{path}"
        response = getattr(self.planner.client, method)(url, body or {}, content_type="application/json")
        if response.status_code in (400, 404, 409):
            assert response.json()["detail"]
            return None
        assert response.status_code < 300, response.text
        return response.json() if response.content else {}

    def chosen(self):
        return self.planner.call("get", "plan")["run_id"]

    def basis(self):
        """What a proposal rests on, as far as this test can tell."""
        return self.chosen(), self.listed - self.cancelled

    def proposed(self, run_id):
        run_planners_jobs()
        self.runs.append(run_id)
        self.proposals[run_id] = self.basis()

    @initialize(leaving=st.sets(VAN_IDS), with_rules=st.booleans())
    def begin(self, leaving, with_rules):
        """With rules, red carries two orders at a time and reloads, and the goods of d are collected at c."""
        vans = [Vehicle("red", {"kg": 2}, reload_minutes=10), VANS[1]] if with_rules else VANS
        changes = {"a": ONE, "b": ONE, "d": {"pickup_from": "c", **ONE}} if with_rules else {}
        self.planner = Planner(street_day({"red": "ab", "blue": "cd"}, vans, **changes))
        self.goods = dict.fromkeys("abcdef", DEPOT) | ({"c": None, "d": "c"} if with_rules else {})
        self.drivers = {van: Driver(self.planner.day, van, self.goods) for van in ("red", "blue")}
        for van in sorted(leaving):
            self.drive(van, False)

    @rule(key=ORDERS)
    def add_cancel_or_restore(self, key):
        if key not in self.listed:
            self.planner.call("post", "customers", {"id": key, **ONE})
            self.listed.add(key)
        elif self.ask("post", "cancel", {"id": key, "cancelled": key not in self.cancelled}) is not None:
            self.cancelled = set(self.planner.call("get", f"/api/lists/{self.planner.day.pk}")["left_out"])

    @rule(key=ORDERS, code=st.integers(0, 3))
    def note(self, key, code):
        self.ask("patch", f"customer?id={key}", {"extra": {"Gate code": str(code)}})

    @rule(van=VAN_IDS)
    def take_out_or_put_back(self, van):
        self.planner.call("post", "out-of-service", {"vehicle": van, "out": van not in self.out})
        self.out ^= {van}

    @rule(
        keys=st.sets(ORDERS, min_size=1, max_size=2),
        van=st.none() | VAN_IDS,
        where=st.sampled_from(["van", "depot"]),
        waits=SELDOM,
    )
    def move(self, keys, van, where, waits):
        moves = [{"stop": key, "vehicle": van} for key in sorted(keys & self.listed - self.cancelled)]
        if proposal := self.ask("post", "changes", {"moves": moves, "handover": where}):
            assert proposal["refusal"] == ""
            self.proposed(proposal["run_id"])
            if not waits:
                self.planner.send(proposal)

    @rule(sends=st.booleans())
    def plan_the_rest(self, sends):
        if run := self.ask("post", "replan", {"iterations": 30}):
            self.proposed(run["id"])
            if sends:
                self.planner.send({"run_id": run["id"]})

    @rule(keep=st.booleans())
    def plan_afresh(self, keep):
        if run := self.ask("post", "runs", {"iterations": 30, "keep": keep}):
            run_planners_jobs()
            self.runs.append(run["id"])

    @rule(red=st.permutations("abcd"), count=st.integers(0, 4))
    def adjust(self, red, count):
        orders = {"red": red[:count], "blue": red[count:]}
        if run := self.ask("post", f"/api/runs/{self.chosen()}/adjust", {"orders": orders}):
            run_planners_jobs()
            self.runs.append(run["id"])

    @precondition(lambda self: self.runs)
    @rule(age=st.integers(0, 3))
    def choose(self, age):
        run_id = self.runs[-1 - age % len(self.runs)]
        is_stale = run_id != self.chosen() and self.proposals.get(run_id, self.basis()) != self.basis()
        sent = self.ask("put", "plan", {"run_id": run_id})
        assert not (is_stale and sent), "3. A proposal made before a change that matters to it is refused."

    @rule()
    def undo(self):
        self.ask("post", "plan/undo")

    @rule(van=VAN_IDS, fails=SELDOM)
    def drive(self, van, fails):
        driver, other = sorted(self.drivers.values(), key=lambda each: each.van != van)
        Clock.now += datetime.timedelta(minutes=4)
        driver.go_on(other, fails)
        if self.first_plan is None and driver.has_left:
            tours = self.planner.call("get", f"/api/runs/{self.chosen()}")["tours"]
            self.first_plan = {stop["id"]: stop["arrival"] for tour in tours for stop in tour["stops"][1:-1]}
        Clock.now += datetime.timedelta(minutes=1)

    @rule(fails=SELDOM)
    def both_drive(self, fails):
        self.drive("red", fails)
        self.drive("blue", False)

    @rule(van=VAN_IDS)
    def lose_or_find_signal(self, van):
        self.drivers[van].online = not self.drivers[van].online

    @invariant()
    def promises_hold(self):
        Clock.now += datetime.timedelta(seconds=1)
        online = [driver for driver in self.drivers.values() if driver.online]
        for driver in online:
            if driver.waiting:
                self.listen(driver)
        for driver in online:
            self.listen(driver)
        ticks = self.planner.call("get", "ticks")["items"]
        over = self.cancelled | {tick["stop"] for tick in ticks if tick["kind"] == "done"}
        for driver in online:
            assert not over & {stop["id"] for stop in driver.ahead}, "1. What is done or cancelled is never next."
        if not any(driver.waiting for driver in self.drivers.values()):
            for driver in online:
                self.has_its_goods(driver)
            self.planned_is_the_first_plan()

    def listen(self, driver):
        before, had_news = told(driver.ahead), driver.day["edition"]
        unheard = None if driver.waiting else self.planner.unheard()
        assert driver.sync() == [], "No tap is lost."
        if told(driver.ahead) != before:
            assert driver.day["edition"] > had_news, "4. A driver whose work changes is told."
            assert driver.day["news"]
            assert unheard is None or driver.van in unheard, "4. The planner sees who has not heard."
            assert driver.van in self.planner.unheard()
        if driver.day["news"]:
            driver.tap("heard")
            driver.sync()

    def has_its_goods(self, driver):
        at_hand = {driver.van} if driver.has_left else {DEPOT}
        taken = set()
        for stop in driver.ahead:
            taken.update(goods_for(stop, "Collect for"))
            if takes_goods(stop):
                taken.update(goods_for(stop))
            elif self.goods.get(stop["id"]):
                assert stop["id"] in taken or self.goods[stop["id"]] in at_hand, "2. Goods stay on their van."

    def planned_is_the_first_plan(self):
        if self.first_plan is not None:
            for stop in (stop for van in self.planner.call("get", "today")["vans"] for stop in van["stops"]):
                is_first_try = stop["id"] in self.goods and not stop["retried"]
                assert not is_first_try or stop["planned"] == self.first_plan.get(stop["id"]), "5. Planned stays."


def test_the_five_promises_hold_after_every_step():
    options = settings(
        max_examples=12,
        stateful_step_count=25,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(Day, settings=options)
