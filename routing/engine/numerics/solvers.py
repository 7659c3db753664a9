"""Running HiGHS and CP-SAT so that a time limit and a cancellation reach them."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from time import perf_counter
from typing import TYPE_CHECKING, TypeVar

from routing.engine.progress import Progress

if TYPE_CHECKING:
    from highspy import Highs

T = TypeVar("T")
POLL_SECONDS = 0.1
STOP_SECONDS = 1.0


class Watch:
    """A step's time limit, and its progress as the share of that time used."""

    def __init__(self, seconds: float, progress: Progress, message: str) -> None:
        self.seconds = max(seconds, 0.0)
        self._progress, self._message, self._began = progress, message, perf_counter()

    def left(self) -> float:
        """Seconds to go. It reports progress, so it may raise `Cancelled`."""
        used = perf_counter() - self._began
        self._progress(used / self.seconds if used < self.seconds else 1.0, self._message)
        return max(self.seconds - used, 0.0)

    def tick(self, done: float, message: str) -> None:
        """The `Progress` for a step within this limit: it reports the whole's, and lets a cancellation through."""
        self.left()

    def share(self, share: float) -> "Watch":
        """A limit of this share of the time left."""
        return Watch(share * self.left(), self.tick, self._message)

    def run(self, work: Callable[[], T], stop: Callable[[], object]) -> T:
        """Does `work` on another thread, so that this one can hear a cancellation or Ctrl-C and call `stop`."""
        pool = ThreadPoolExecutor(2)
        future = pool.submit(work)

        def insist() -> None:
            # A solver that has not begun yet misses the first request.
            while not future.done():
                stop()
                wait([future], POLL_SECONDS)

        try:
            while not wait([future], POLL_SECONDS).done:
                self.left()
            return future.result()
        finally:
            if not future.done():
                # HiGHS hears nothing during presolve, so after a moment it is left to end by itself.
                wait([pool.submit(insist)], STOP_SECONDS)
            pool.shutdown(wait=future.done())


def new_highs() -> "Highs":
    from highspy import Highs

    highs = Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.HandleUserInterrupt = True
    return highs


def run_highs(highs: "Highs", watch: Watch) -> bool:
    """Whether it reached the optimum in the time left."""
    from highspy import HighsModelStatus

    # HiGHS counts its limit over all the runs of a model.
    highs.setOptionValue("time_limit", highs.getRunTime() + watch.left())
    watch.run(highs.run, highs.cancelSolve)
    return highs.getModelStatus() == HighsModelStatus.kOptimal
