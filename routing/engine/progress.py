from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Takes the share done (0 to 1) and a few plain words. Cheap to call often; raises `Cancelled` to stop the work."""


def quiet(done: float, message: str) -> None:
    """The callback for work that nobody watches."""


def part_of(progress: Progress, first: float, last: float) -> Progress:
    """A callback for one step, which fills the stretch from `first` to `last` of the whole."""
    return lambda done, message: progress(first + (last - first) * done, message)
