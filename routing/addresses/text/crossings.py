"""Addresses that name two streets: 5th Ave & W 23rd St, Main at Elm."""

from collections.abc import Iterator
from typing import NamedTuple

from routing.addresses.text.names import Names
from routing.addresses.text.parsing import WrittenAddress
from routing.addresses.text.vocabulary import CROSSING_WORDS
from routing.addresses.text.words import key_of

_SHORTENED, _SLIP = 0.1, 1.0


class CrossingReading(NamedTuple):
    first: dict[str, float]
    """The keys of the streets that it may be, each with its doubt."""
    second: dict[str, float]
    span: range
    """The tokens of both."""


def crossing_readings(written: WrittenAddress, streets: Names) -> Iterator[CrossingReading]:
    for k, token in enumerate(written.tokens[1:], 1):
        if token.text in CROSSING_WORDS or written.follows_crossing_sign(k):
            start = k + 1 if token.text in CROSSING_WORDS else k
            before = _longest_street(written, streets, [span for span in written.spans if span.stop == k])
            after = before and _longest_street(written, streets, [s for s in written.spans if s.start == start])
            if before and after:
                yield CrossingReading(before[1], after[1], range(before[0].start, after[0].stop))


def _longest_street(
    written: WrittenAddress, streets: Names, spans: list[range]
) -> tuple[range, dict[str, float]] | None:
    """People leave out West and Street here, and the other street settles which is meant."""
    spans = sorted(spans, key=len, reverse=True)
    for span in spans:
        words = written.words(span)
        keys = dict.fromkeys(streets.in_full(words), _SHORTENED)
        keys |= {key: 0.0 for key in (key_of(words), streets.with_direction_moved(words)) if key in streets}
        if keys:
            return span, keys
    slipped = ((span, dict.fromkeys(streets.with_slips(written.words(span)), _SLIP)) for span in spans)
    return next(((span, keys) for span, keys in slipped if keys), None)
