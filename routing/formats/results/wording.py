"""Counts, windows and loads in the same words on pages, sheets and phones."""

from collections.abc import Iterable

from routing.engine.model.clock import clock_with_day
from routing.engine.route.rules import amount


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def window_text(start: float | None, end: float | None) -> str:
    if start is None:
        return "" if end is None else f"by {clock_with_day(end)}"
    return f"from {clock_with_day(start)}" if end is None else f"{clock_with_day(start)}–{clock_with_day(end)}"


def windows_text(start: float | None, end: float | None, second_start: float | None, second_end: float | None) -> str:
    return " or ".join(filter(None, [window_text(start, end), window_text(second_start, second_end)]))


def totals_text(loads: Iterable[tuple[str, float]]) -> list[str]:
    """One for each kind."""
    totals: dict[str, float] = {}
    for kind, load in loads:
        totals[kind] = totals.get(kind, 0.0) + load
    return [amount(total, kind) for kind, total in totals.items() if total]


def loads_text(loads: Iterable[tuple[str, float]], pickups: Iterable[tuple[str, float]]) -> str:
    """`Drop 20 kg and 2 m3, collect 5 kg`."""
    parts = [
        f"{verb} {amounts}"
        for verb, sizes in (("drop", loads), ("collect", pickups))
        if (amounts := " and ".join(amount(size, kind) for kind, size in sizes if size))
    ]
    text = ", ".join(parts)
    return text[:1].upper() + text[1:]
