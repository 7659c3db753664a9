"""How much of an extract is read. A small file can imply a great deal, so its size is no guard."""

from routing.engine.errors import TooLargeError

MAX_HOUSES = 5_000_000
MAX_MARKS = 15_000_000


def check_houses(count: int) -> None:
    if count > MAX_HOUSES:
        raise TooLargeError(
            f"The extract has more than {MAX_HOUSES:,} addresses, with those that its lines and ranges of numbers "
            "stand for. Cut it down to the area you deliver in."
        )


def check_marks(count: int) -> None:
    if count > MAX_MARKS:
        raise TooLargeError(
            f"The extract's streets and named places make more than {MAX_MARKS:,} points. "
            "Cut it down to the area you deliver in."
        )
