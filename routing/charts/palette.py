"""The first seven colours are after Okabe and Ito, and stay apart for colour-blind readers. Lines have dashes too."""

from colorsys import hls_to_rgb

COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#17262b"),
    *("#7b3fb5", "#8a5a2b", "#7fa80f", "#d81b7a", "#2a2fb0", "#12bdb3", "#7d8590"),
    *("#1d5c25", "#fa8a72", "#6d1640", "#a893f5", "#6f6a06", "#d245e0"),
)
DASHES = ("", "9 5", "2 5", "12 4 2 4", "5 5", "16 6")
_GOLDEN_RATIO = 0.618034


def colour(index: int) -> str:
    """Past the chosen ones, each is far in hue from those just before it."""
    if index < len(COLOURS):
        return COLOURS[index]
    shades = hls_to_rgb(index * _GOLDEN_RATIO % 1, 0.3 + index % 7 * 0.045, 0.55 + index % 3 * 0.15)
    return "#" + "".join(f"{round(255 * shade):02x}" for shade in shades)


def dashes(index: int) -> str:
    return DASHES[index % len(DASHES)]
