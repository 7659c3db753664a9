"""Colours after Okabe and Ito, which stay apart for colour-blind readers. Lines differ by their dashes too."""

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#17262b")
DASHES = ("", "9 5", "2 5", "12 4 2 4", "5 5", "16 6")


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def dashes(index: int) -> str:
    return DASHES[index % len(DASHES)]
