from dataclasses import dataclass

from routing.engine.errors import InputError
from routing.engine.methods import METHODS

FITS = ("fast", "literal")
MAX_SEED = 2**31 - 1
MAX_SECONDS = 24 * 3600
MAX_ITERATIONS = 10**12
MAX_BUFFER = 200
MAX_THREADS = 1024


@dataclass(frozen=True)
class Settings:
    """How to solve a day."""

    method: str = "search"
    time_limit: float | None = None
    """Seconds. None takes the method's default."""
    iterations: int | None = None
    """Stops a search by count instead, so that it repeats exactly."""
    seed: int = 0
    bound: bool = False
    fit: str = "fast"
    """How the paper's LP is solved."""
    buffer: float = 0.0
    """Plan as if all driving took this many percent longer. The times shown stay the true ones."""
    threads: int | None = None
    """The most that a search for several vans may use. None takes all cores."""

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"There is no method {self.method!r}. Choose from {', '.join(METHODS)}.")
        if self.time_limit is not None and not 0 < self.time_limit <= MAX_SECONDS:
            raise InputError(f"The time limit must be above 0 and at most {MAX_SECONDS:,} seconds.")
        if self.iterations is not None and not 1 <= self.iterations <= MAX_ITERATIONS:
            raise InputError(f"The iteration limit must be from 1 to {MAX_ITERATIONS:,}.")
        if self.fit not in FITS:
            raise InputError(f"There is no fit {self.fit!r}. Choose from {', '.join(FITS)}.")
        if not 0 <= self.buffer <= MAX_BUFFER:
            raise InputError(f"The buffer must be from 0 to {MAX_BUFFER} percent.")
        if self.threads is not None and not 1 <= self.threads <= MAX_THREADS:
            raise InputError(f"The number of threads must be from 1 to {MAX_THREADS:,}.")
        check_seed(self.seed)


def check_seed(seed: int) -> None:
    if not 0 <= seed <= MAX_SEED:
        raise InputError(f"The seed must be from 0 to {MAX_SEED:,}.")
