"""Drivers who do what their phones say, in a world that knows where the goods really are."""

from django.utils import timezone

from tests.driving.street import Phone, tap_at

DEPOT, DELIVERED = "the depot", "delivered"


def takes_goods(stop):
    return stop["id"].endswith("-take") or stop["id"].startswith("reload")


def goods_for(stop, under="Goods for"):
    """The ids of the customers that a handover, a reload or a collection names."""
    named = next((text for heading, text, _ in stop["extras"] if heading == under), "")
    return [label.split()[1] for label in named.splitlines()]


def _are_meeting(mine, theirs):
    same = mine["id"].rpartition("-")[0] == theirs["id"].rpartition("-")[0] and goods_for(mine) == goods_for(theirs)
    return same and not theirs["label"].startswith("Leave goods")


class Driver:
    """Like the phone's page: it keeps the day as last heard, and the taps that the server has not yet taken."""

    def __init__(self, day, van, goods):
        self.van, self.goods, self.phone = van, goods, Phone(day, van)
        self.day, self.waiting, self.online = self.phone.day(), [], True

    @property
    def ticks(self):
        return [tick for tick in (*self.day["ticks"], *self.waiting) if tick["kind"] != "heard"]

    @property
    def has_left(self):
        return bool(self.ticks)

    @property
    def ahead(self):
        over = {tick["stop"] for tick in self.ticks if tick["kind"] in ("done", "failed")}
        return [stop for stop in self.day["stops"] if stop["id"] not in over]

    def tap(self, kind, stop=None):
        named = {"stop": stop["id"], "seal": stop["seal"]} if stop else {}
        self.waiting.append(
            tap_at("00:00", kind, edition=self.day["edition"], **named) | {"at": timezone.now().isoformat()}
        )

    def sync(self):
        """The reasons for any taps that were refused."""
        answer = self.phone.send(*self.waiting) if self.waiting else {"day": self.phone.day(), "refused": {}}
        self.day, self.waiting = answer["day"], []
        return list(answer["refused"].values())

    def go_on(self, other, fails):
        """Does the next thing, unless that must wait for the other driver."""
        if not self.has_left:
            if self.ahead:
                self._load()
        elif not self.ahead:
            if self.ticks[-1]["kind"] != "finished":
                self._move(list(self.goods), self.van, DEPOT)
                self.tap("finished")
        elif (stop := self.ahead[0])["id"].startswith(("handover", "reload")):
            self._hand_over(stop, other)
        elif (collected := goods_for(stop, "Collect for")) and not fails:
            self._move(collected, stop["id"], self.van)
            self.tap("done", stop)
        elif self.goods[stop["id"]] == self.van and not fails:
            self.goods[stop["id"]] = DELIVERED
            self.tap("done", stop)
        else:
            self.tap("failed", stop)

    def _load(self):
        taken = {key for stop in self.ahead if takes_goods(stop) for key in goods_for(stop)}
        given = [key for stop in self.ahead if stop["id"].endswith("-give") for key in goods_for(stop)]
        own = [stop["id"] for stop in self.ahead if stop["id"] in self.goods and stop["id"] not in taken]
        self._move([*own, *given], DEPOT, self.van)
        self.tap("left")

    def _hand_over(self, stop, other):
        keys, theirs = goods_for(stop), next(iter(other.ahead), None)
        if stop["label"].startswith("Leave goods"):
            self._move(keys, self.van, DEPOT)
            self.tap("done", stop)
        elif takes_goods(stop) and all(self.goods[key] == DEPOT for key in keys):
            self._move(keys, DEPOT, self.van)
            self.tap("done", stop)
        elif other.has_left and theirs and _are_meeting(stop, theirs):
            giver, receiver = (self, other) if stop["id"].endswith("-give") else (other, self)
            self._move(keys, giver.van, receiver.van)
            self.tap("done", stop)
            other.tap("done", theirs)

    def _move(self, keys, source, target):
        self.goods.update({key: target for key in keys if self.goods[key] == source})
