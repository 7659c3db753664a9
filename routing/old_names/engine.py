from threadpoolctl import threadpool_limits

from routing.engine.numerics.solvers import Watch
from routing.engine.progress import Progress


def ticking(watch: Watch) -> Progress:
    return watch.tick


def one_thread() -> threadpool_limits:
    return threadpool_limits.wrap(1)
