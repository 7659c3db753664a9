from routing.jobs.crew import Crew


class Slot(Crew):
    """A crew of one."""

    def __init__(self, node: str, queues: list[str]) -> None:
        super().__init__(node, queues, 1)
        self.name = self._slots[0].name
