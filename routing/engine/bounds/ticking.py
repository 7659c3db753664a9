from routing.engine.progress import Progress
from routing.engine.solvers import Watch


def ticking(watch: Watch) -> Progress:
    """The released name of `Watch.tick`."""
    return watch.tick
