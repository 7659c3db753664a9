"""Writes an extract as large as a big city's, from copies of a small real one laid side by side and joined by roads.

The south-west copy is the original. In each other one, names and streets get a word in front and postcodes a number.
"""

import argparse
import re
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import TextIO

import numpy as np
import osmium

from benchmarks.reference import add_data_flag
from routing.engine.numerics.arrays import Floats
from routing.traffic.roads import build_network

_JOINS_ON_A_SIDE = 8
_SYLLABLES = ("Bar", "Del", "Fin", "Gor", "Hul", "Kas", "Lim", "Mon", "Pel", "Rud")
_NAME = re.compile(r"(?<=[T,])(name|addr:street|addr:place)=")
_POSTCODE = re.compile(r"(?<=[T,])addr:postcode=(\d+)")


class Original:
    """The extract as lines of osmium's text format, OPL: many times quicker to rewrite than objects are."""

    def __init__(self, extract: Path, scratch: Path) -> None:
        _convert(extract, scratch)
        lines = [line.split(" ") for line in scratch.read_text().splitlines()]
        self.nodes, self.ways, self.relations = ([line for line in lines if line[0][0] == kind] for kind in "nwr")
        self.numbers = {line[0]: k for k, line in enumerate(lines, 1)}
        self.coordinates = np.array([(float(y[1:]), float(x[1:])) for _, _, x, y in self.nodes])
        network = build_network(extract)
        streets = np.repeat((network.regions == 0) & ~network.segments["local"], network.segments["size"])
        on_streets = set(map(tuple, network.coordinates[streets].round(7).tolist()))
        self.gates = np.flatnonzero([tuple(point) in on_streets for point in self.coordinates.tolist()])
        # The few ways that run far out of an extract overlap the next copy.
        self.low, self.high = np.percentile(self.coordinates[self.gates], (0.5, 99.5), axis=0)

    def id(self, name: str, copy: int) -> str:
        """An object that the original lacks is lacking in each copy."""
        return f"{name[0]}{copy * 10**7 + self.numbers.get(name, 10**7 - 1)}"

    def gate(self, near: Floats, copy: int) -> str:
        return self.id(self.nodes[self.gates[np.hypot(*(self.coordinates[self.gates] - near).T).argmin()]][0], copy)


def write_copies(original: Original, side: int, file: TextIO) -> None:
    cells = list(product(range(side), repeat=2))
    for copy, cell in enumerate(cells):
        moved = (original.coordinates + (original.high - original.low) * cell).tolist()
        for (name, tags, *_), (lat, lon) in zip(original.nodes, moved, strict=True):
            file.write(f"{original.id(name, copy)} {_renamed(tags, copy)} x{lon:.7f} y{lat:.7f}\n")
    for copy in range(len(cells)):
        for name, tags, nodes in original.ways:
            refs = ",".join(original.id(node, copy) for node in nodes[1:].split(",") if node)
            file.write(f"{original.id(name, copy)} {_renamed(tags, copy)} N{refs}\n")
    for k, (here, there) in enumerate(_joins(original, cells), len(cells) * 10**7):
        file.write(f"w{k} Thighway=primary N{here},{there}\n")
    for copy in range(len(cells)):
        for name, tags, members in original.relations:
            parts = (member.partition("@") for member in members[1:].split(",") if member)
            refs = ",".join(f"{original.id(member, copy)}@{role}" for member, _, role in parts)
            file.write(f"{original.id(name, copy)} {_renamed(tags, copy)} M{refs}\n")


def _joins(original: Original, cells: list[tuple[int, ...]]) -> Iterator[tuple[str, str]]:
    """Nodes that face each other across the north and east edge of each copy."""
    size = original.high - original.low
    for (copy, cell), step in product(enumerate(cells), np.eye(2, dtype=int)):
        if (neighbour := tuple(cell + step)) in cells:
            for share in np.linspace(0.1, 0.9, _JOINS_ON_A_SIDE):
                edge = original.low + size * share * (1 - step)
                yield original.gate(edge + size * step, copy), original.gate(edge, cells.index(neighbour))


def _renamed(tags: str, copy: int) -> str:
    if not copy or tags == "T":
        return tags
    word = _SYLLABLES[copy % 10] + _SYLLABLES[copy // 10].lower()
    return _POSTCODE.sub(lambda code: f"addr:postcode={int(code[1]) + 100 * copy}", _NAME.sub(rf"\1={word}%20%", tags))


def _convert(source: Path, target: Path) -> None:
    file = osmium.io.File(str(target), f"{target.suffix[1:]},add_metadata=false")
    with osmium.SimpleWriter(file, overwrite=True) as writer:
        osmium.apply(str(source), writer)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_flag(parser)
    parser.add_argument("output", type=Path, help="the .osm.pbf file to write")
    parser.add_argument("--extract", default="aachen.osm.pbf", help="a file in the data's roads/, or a full path")
    parser.add_argument("--side", type=int, choices=range(1, 11), default=5, help="copies from west to east")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder, "extract.opl")
        original = Original(args.data / "roads" / args.extract, text)
        with text.open("w") as file:
            write_copies(original, args.side, file)
        _convert(text, args.output)
    print(f"{args.output}: {args.output.stat().st_size / 1e6:,.0f} MB")


if __name__ == "__main__":
    main()
