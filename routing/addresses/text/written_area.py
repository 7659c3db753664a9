"""The postcode and town that an address gives."""

import re
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from routing.addresses.text.parsing import WrittenAddress
from routing.addresses.text.vocabulary import COUNTRIES, CROSSING_WORDS, ENGLISH_KINDS, UNIT_WORDS
from routing.addresses.text.words import key_of, postcode_district, postcode_key


class WrittenArea(NamedTuple):
    """As keys."""

    postcode: str
    towns: tuple[str, ...]
    strange_town: bool
    """There are words where a town would stand, and the map has no such town."""


def read_area(written: WrittenAddress, used: range, is_landmark: Callable[[str], bool]) -> WrittenArea:
    """From the tokens that are not `used`."""
    postcode, at = _read_postcode(written, used)
    free = [k for k, token in enumerate(written.tokens) if k not in used and k not in at and token.kind == "word"]
    free = _without_state(written, free, used)
    runs = groupby(enumerate(free), lambda pair: (pair[1] - pair[0], written.tokens[pair[1]].part))
    phrases = [range(run[0], run[-1] + 1) for run in ([k for _, k in pairs] for _, pairs in runs)]
    named = written.named(written.towns)
    # In front of the street, a name that only begins with a town's is a firm's.
    towns = [
        key
        for span, key in named.items()
        if any(span == phrase or (span[0] == phrase[0] >= used.stop and span[-1] in phrase) for phrase in phrases)
    ]
    places = [
        phrase
        for phrase in phrases
        if len(joined := "".join(words := written.words(phrase))) > 2
        and joined not in COUNTRIES
        and UNIT_WORDS.isdisjoint(words)
        and words[0] not in CROSSING_WORDS
        and not words[0][0].isdigit()
        and not (written.follows_crossing_sign(phrase.start) and words[-1] in ENGLISH_KINDS)
        and (phrase.start >= used.stop or (at and phrase.start == at.stop))
    ]
    if towns or not places:
        return WrittenArea(postcode, tuple(towns), False)
    last = written.words(places[-1])
    towns = [*written.towns.with_slips(last)] or written.towns.starting(last)
    return WrittenArea(postcode, tuple(towns), not towns and not is_landmark(key_of(last)))


def _without_state(written: WrittenAddress, free: list[int], used: range) -> list[int]:
    """New York and Washington are towns if the map has them and no other town comes first."""
    if not written.state:
        return free
    first, last = written.state[0], written.state[-1]
    follows_town = first - 1 in free and first > used.stop and not written.is_unit(first - 1)
    follows_town = follows_town and written.tokens[first - 1].text not in UNIT_WORDS
    spans = written.named(written.towns)
    is_town = any(last == span[-1] and (span.start < first or not follows_town) for span in spans)
    return [k for k in free if k < first or (is_town and k <= last)]


def _read_postcode(written: WrittenAddress, used: range) -> tuple[str, range]:
    # Suite 1200 is no postcode, but FL 33101 is Florida's.
    units = [k for k, token in enumerate(written.tokens) if len(token.text) < 5 and written.is_unit(k)]
    free = [k for k in range(len(written.tokens)) if k not in used and k not in units]
    for k in reversed(free):
        if (token := written.tokens[k]).kind == "postcode":
            keys = (postcode_key(token.text), postcode_district(token.text))
            return next((key for key in keys if key in written.postcodes), keys[0]), range(k, k + 1)
    spans = (span for span in written.spans if len(span) <= 3 and span[0] in free and span[-1] in free)
    for span in sorted(spans, key=lambda span: (-len(span), -span.start)):
        text = "".join(written.words(span))
        if len(text) > 2 and not text.isalpha() and postcode_key(text) in written.postcodes:
            return postcode_key(text), span
    shaped = (k for k in reversed(free) if re.fullmatch(r"\d{4,6}", written.tokens[k].text))
    return next(((postcode_key(written.tokens[k].text), range(k, k + 1)) for k in shaped), ("", range(0)))
