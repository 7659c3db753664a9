"""A worker's slot on its own, as released in 0.1.0. Workers use `Crew`."""

from routing.jobs.crew import MOST_WAKE_UPS, Crew, logger
from routing.jobs.watcher import GRACE_SECONDS, WATCH_SECONDS

__all__ = ["GRACE_SECONDS", "MOST_WAKE_UPS", "WATCH_SECONDS", "Slot", "logger"]


class Slot(Crew):
    def __init__(self, node: str, queues: list[str]) -> None:
        super().__init__(node, queues, 1)
        self.name = self._slots[0].name
