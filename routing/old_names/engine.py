from routing.engine.numerics.solvers import Watch
from routing.engine.progress import Progress


def ticking(watch: Watch) -> Progress:
    return watch.tick
