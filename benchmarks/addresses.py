"""How many reference addresses are found within 100 m, as written and in other spellings, and how quickly.

python -m benchmarks.addresses [--misses] [--extract LARGE.osm.pbf]
"""

import argparse
import csv
import random
import re
import time
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from benchmarks.reference import add_data_flag
from routing.addresses.book import AddressBook, build_address_book
from routing.addresses.match import AddressMatch, Point
from routing.addresses.osm.records import AddressRecords, degrees_of
from routing.engine.model.geometry import metres_between

EXTRACTS = {
    "aachen": "aachen",
    "helsinki": "helsinki",
    "london": "city-of-london",
    "manhattan": "manhattan",
    "queens": "queens",
}
CLOSE_METRES = 100
_NUMBER = r"\d+ ?[a-zA-Z]?(?: ?- ?\d+)?"
_SHORT = {"straße": "str.", "Straße": "Str.", "platz": "pl.", "katu": "k.", "Street": "St", "Lane": "Ln", "Road": "Rd"}
_SHORT |= {"STREET": "ST", "Avenue": "Ave", "AVENUE": "AVE", "West": "W", "WEST": "W", "East": "E", "EAST": "E"}


def _swapped(text: str) -> str:
    def swap(part: str) -> str:
        match = re.fullmatch(rf"(\D+) ({_NUMBER})", part) or re.fullmatch(r"(\d{1,3}[A-Z]?(?:-\d+)?) (\D+)", part)
        return f"{match[2]} {match[1]}" if match and "Unit" not in part else part

    return ", ".join(map(swap, text.split(", ")))


def _slipped(text: str) -> str:
    """Two letters change places in the longest word of the part that has the house number."""
    part = next((part for part in text.split(",") if re.search(r"\b\d{1,3}\b", part) and "Unit" not in part), text)
    word = max(re.findall(r"[^\W\d]+", part), key=len, default="")
    if len(word) < 4:
        return text
    k = random.Random(text).randrange(1, len(word) - 1)
    return text.replace(part, part.replace(word, word[:k] + word[k + 1] + word[k] + word[k + 2 :]), 1)


SPELLINGS: dict[str, Callable[[str], str]] = {
    "as written": str,
    "order swapped": _swapped,
    "abbreviated": lambda text: re.sub(rf"({'|'.join(_SHORT)})\b", lambda word: _SHORT[word[0]], text),
    "capitals, no accents": lambda text: unicodedata.normalize("NFD", text.upper()).encode("ascii", "ignore").decode(),
    "no commas": lambda text: text.replace(",", " "),
    "a slip": _slipped,
    "unit in front": lambda text: f"Unit 4, Acme Ltd, {text}",
    "no postcode or town": lambda text: re.sub(r", (\d{5} .*|London.*|Helsinki.*|[^,]+, NY \d+)$", "", text),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--misses", action="store_true", help="list the addresses, as written, that are not close")
    parser.add_argument("--extract", type=Path, help="instead, look for 1,000 of this extract's own addresses")
    args = parser.parse_args()
    print("| Addresses | Spelling | Within 100 m | Called exact | Of those, within 100 m | Not placed | s per 1,000 |")
    print("|---|---|---|---|---|---|---|")
    if args.extract:
        stored = _imported(args.extract)
        _measure(args.extract.name, stored, *_own_addresses(stored), args.misses)
        return
    for city, extract in EXTRACTS.items():
        rows = list(csv.DictReader((args.data / f"addresses/{city}.csv").read_text(encoding="utf-8").splitlines()))
        points = [(float(row["lat"]), float(row["lon"])) for row in rows]
        stored = _imported(args.data / f"roads/{extract}.osm.pbf")
        _measure(city, stored, [row["address"] for row in rows], points, args.misses)


def _imported(extract: Path) -> bytes:
    began = time.process_time()
    book = build_address_book(extract)
    stored = book.to_bytes()
    count, seconds = book.summary()["addresses"], time.process_time() - began
    print(f"| {extract.name}: {count:,} addresses imported in {seconds:.1f} s, {len(stored) / 1e6:.1f} MB stored |")
    return stored


def _own_addresses(stored: bytes) -> tuple[list[str], list[Point]]:
    """These show speed, and say nothing of how well real lists are found."""
    records = AddressRecords.from_bytes(stored)
    houses = np.random.default_rng(0).choice(records.houses[records.houses["street"] > 0], 1000)
    parts = ([records.texts[house[field]] for field in ("street", "number", "postcode", "town")] for house in houses)
    return ["{} {}, {} {}".format(*words) for words in parts], [(a, b) for a, b in degrees_of(houses).tolist()]


def _measure(name: str, stored: bytes, addresses: Sequence[str], points: Sequence[Point], misses: bool) -> None:
    """The seconds are the processor's, and include opening the stored book and making its indexes."""
    for spelling, respell in SPELLINGS.items():
        texts, began = list(map(respell, addresses)), time.process_time()
        book = AddressBook.from_bytes(stored)
        matches = [book.find(text) for text in texts]
        seconds = (time.process_time() - began) * 1000 / len(texts)
        metres = [_metres(match, point) for match, point in zip(matches, points, strict=True)]
        grades = Counter(match.grade for match in matches)
        close = Counter(match.grade for match, off in zip(matches, metres, strict=True) if off <= CLOSE_METRES)
        of_exact = f"{close['exact'] / grades['exact']:.1%}" if grades["exact"] else "-"
        print(
            f"| {name} ({len(texts)}) | {spelling} | {close.total() / len(texts):.1%} "
            f"| {grades['exact'] / len(texts):.1%} | {of_exact} | {grades['none']} | {seconds:.2f} |"
        )
        for text, match, off in zip(texts, matches, metres, strict=True):
            if misses and respell is str and off > CLOSE_METRES:
                print(
                    f"    {off:5.0f} m, {match.grade}: {text} -> {match.found or [c.found for c in match.candidates]}"
                )


def _metres(match: AddressMatch, point: Point) -> float:
    return float(metres_between(np.array(match.point), np.array(point))) if match.point else np.inf


if __name__ == "__main__":
    main()
