"""Turns an extract's ways into segments that run from junction to junction."""

from pathlib import Path

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.geometry import metres_between
from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.progress import Progress, part_of, quiet
from routing.traffic.roads.bans import bans_of
from routing.traffic.roads.connections import regions_of
from routing.traffic.roads.extract import read_ways
from routing.traffic.roads.limits import LONGEST_PIECE_METRES, LONGEST_SEGMENT_METRES, check_points
from routing.traffic.roads.network import SEGMENT, Network
from routing.traffic.roads.tags import Road


def build_network(path: str | Path, progress: Progress = quiet, scenery: bool = True) -> Network:
    """From an OpenStreetMap extract, whatever its name. Ways are cut where their nodes are missing.

    Only maps need the `scenery`, which takes time to read.
    """
    ways = read_ways(Path(path), part_of(progress, 0, 0.85), scenery)
    progress(0.85, "Joining roads at junctions")
    way = np.repeat(np.arange(len(ways.ids)), ways.sizes)
    present = ~np.isnan(ways.coordinates[:, 0])
    pieces = np.flatnonzero((way[:-1] == way[1:]) & present[:-1] & present[1:] & (ways.nodes[:-1] != ways.nodes[1:]))
    if not len(pieces):
        lacking = " Its ways come without their nodes." if len(way) and not present.any() else ""
        raise InputError(f"The extract has no roads that a van can drive.{lacking}")

    # Each piece's two ends. An end at a barrier gets a number of its own, which joins it to nothing.
    ends = np.column_stack([pieces, pieces + 1])
    nodes = np.unique(ways.nodes, return_inverse=True)[1][ends]
    ids = np.zeros(len(ways.nodes) + nodes.size, np.int64)
    blocked = ways.blocked[ends]
    nodes[blocked] = nodes.max() + 1 + np.arange(blocked.sum())
    ids[nodes] = ways.nodes[ends]
    ids = ids[: nodes.max() + 1]
    with_signal = nodes[np.isin(ways.nodes[ends], ways.signals)]
    nodes, coordinates, parent = _divided(nodes, ways.coordinates[ends])
    way_of_piece = way[pieces[parent]]
    opens = _opens_segment(nodes, coordinates, way_of_piece)
    first = np.flatnonzero(opens)
    last = np.append(first[1:], len(opens)) - 1

    segments = np.zeros(len(first), SEGMENT)
    segments["way"] = ways.ids[way_of_piece[first]]
    segments["size"] = last - first + 2
    for name, values in zip(Road._fields, zip(*ways.roads, strict=True), strict=True):
        segments[name] = np.array(values)[way_of_piece[first]]
    end_nodes = np.concatenate([nodes[first, 0], nodes[last, 1]])
    junctions = _numbered(end_nodes, np.concatenate([coordinates[first, 0], coordinates[last, 1]]))
    segments["tail"], segments["head"] = junctions.reshape(2, -1)
    # The points that divide long pieces are not in the extract, and get the id 0.
    node_ids = np.zeros(junctions.max() + 1, np.int64)
    node_ids[junctions] = np.append(ids, 0)[np.minimum(end_nodes, len(ids))]
    points = np.round(np.insert(coordinates[:, 1], first, coordinates[first, 0], axis=0) * 1e7).astype("<i4")

    progress(0.9, "Finding which roads connect")
    metres = np.add.reduceat(metres_between(coordinates[:, 0], coordinates[:, 1]), first)
    _open_to_local_traffic(segments, metres, node_ids, ways.local_barriers)
    bans, kept = bans_of(ways.restrictions, segments, metres, node_ids)
    names = {name: k for k, name in enumerate(dict.fromkeys(["", *ways.names]))}
    network = Network(
        segments,
        points,
        clipped_ways=len(np.unique(way[~present])),
        bans=bans,
        restrictions=(kept, len(ways.restrictions) - kept),
        names=list(names),
        name_of=np.array([names[name] for name in ways.names], "<i4")[way_of_piece[first]],
        scenery=ways.scenery,
        signals=np.flatnonzero(np.isin(np.insert(nodes[:, 1], first, nodes[first, 0]), with_signal)),
    )
    if not network.usable.any():
        raise InputError("The extract has no connected streets on which a van could stop and drive back.")
    return network


def _open_to_local_traffic(segments: np.ndarray, metres: Floats, node_ids: Ints, barriers: list[int]) -> None:
    """Joins the roads at those `barriers` that have a side with no other way in and out."""
    ends = np.stack([segments["tail"], segments["head"]])
    side, segment = np.nonzero(np.isin(node_ids, barriers)[ends])
    if not len(segment):
        return
    junction = ends[side, segment]
    _, example, barrier = np.unique(node_ids[junction], return_index=True, return_inverse=True)
    region = regions_of(segments, metres)[segment]
    needed = np.isin(barrier, barrier[(region < 0) | (region != region[example][barrier])])
    ends[side[needed], segment[needed]] = junction[example][barrier[needed]]
    segments["tail"], segments["head"] = ends
    segments["local"][segment[needed]] = True


def _divided(nodes: Ints, coordinates: Floats) -> tuple[Ints, Floats, Ints]:
    """The pieces with the long ones divided evenly, and the piece that each came from."""
    parts = (metres_between(coordinates[:, 0], coordinates[:, 1]) // LONGEST_PIECE_METRES).astype(np.int64) + 1
    check_points(int(parts.sum()))
    parent = np.repeat(np.arange(len(parts)), parts)
    step = np.arange(len(parent)) - (parts.cumsum() - parts)[parent]
    shares = (step[:, None] + np.arange(2)) / parts[parent, None]
    fresh = nodes.max() + 1 + np.arange(len(parent))[:, None] + np.arange(2)
    start, end = coordinates[parent, :1], coordinates[parent, 1:]
    return np.where(shares % 1 == 0, nodes[parent], fresh), start + (end - start) * shares[..., None], parent


def _opens_segment(nodes: Ints, coordinates: Floats, way: Ints) -> Bools:
    """Which pieces begin a segment. The others continue a chain along one way that nothing else joins."""
    meeting = np.bincount(nodes.reshape(-1))[nodes[1:, 0]]
    opens = np.append(True, (way[1:] != way[:-1]) | (nodes[1:, 0] != nodes[:-1, 1]) | (meeting != 2))
    metres = metres_between(coordinates[:, 0], coordinates[:, 1])
    before = metres.cumsum() - metres
    stretch = (before - before[opens][opens.cumsum() - 1]) // (LONGEST_SEGMENT_METRES - LONGEST_PIECE_METRES)
    return opens | np.append(True, stretch[1:] != stretch[:-1])


def _numbered(nodes: Ints, coordinates: Floats) -> Ints:
    """Numbers from 0 that are close for close junctions, which keeps a search's memory reads together."""
    _, example, junction = np.unique(nodes, return_index=True, return_inverse=True)
    lat, lon = coordinates[example].T
    return np.argsort(np.lexsort((lon, lat // 0.005)))[junction]
