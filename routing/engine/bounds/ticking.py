from routing.engine.progress import Progress
from routing.engine.solvers import Watch


def ticking(watch: Watch) -> Progress:
    """A callback for a step within `watch`, which reports the whole's progress and lets a cancellation through."""

    def tick(done: float, message: str) -> None:
        watch.left()

    return tick
