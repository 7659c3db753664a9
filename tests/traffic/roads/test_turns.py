from heapq import heappop, heappush
from itertools import permutations

import numpy as np
import pytest

from routing.traffic.folder_store import FolderStore
from routing.traffic.roads import Network, RoadSource
from tests.traffic.roads.test_source import corner, grid
from tests.traffic.streets import AT_THE_LIMIT, places, road

# Way 1 comes from the west to a junction. Way 2 goes north from it, and way 3 goes round by the east to 2's far end.
JUNCTION = [road((-1, 0), (0, 0)), road((0, 0), (0, 1)), road((0, 0), (1, 0), (1, 1), (0, 1))]
WEST, NORTH = (-0.5, 0), (0, 0.5)
DIRECT, ROUND = (1, 1), (4, 1)


def restriction(sign, origin=1, via=((0, 0),), target=2, **tags):
    members = [("from", origin), *(("via", member) for member in via), ("to", target)]
    return {"type": "restriction", "restriction": sign, **tags}, members


@pytest.mark.parametrize(
    ("relation", "minutes"),
    [
        (restriction("no_left_turn"), ROUND),
        (restriction("no_entry"), ROUND),
        (restriction("only_straight_on", target=3), ROUND),
        (restriction("only_left_turn"), DIRECT),
        (restriction("no_right_turn", origin=2, target=1), (1, 4)),
        (restriction("no_left_turn_on_red"), DIRECT),
        (restriction("no_left_turn", **{"except": "psv;bicycle"}), ROUND),
        (restriction("no_left_turn", **{"except": "hgv"}), ROUND),
        (restriction("no_left_turn", **{"except": "psv; goods"}), DIRECT),
        (restriction("no_left_turn", **{"except": "motorcar"}), DIRECT),
        (restriction(None, **{"restriction:motorcar": "no_left_turn"}), ROUND),
        (restriction(None, **{"restriction:hgv": "no_left_turn"}), DIRECT),
        (restriction("no_left_turn", type="restriction:motorcar"), ROUND),
        (restriction("no_left_turn", type="restriction:hgv"), DIRECT),
        (restriction("no_left_turn", hour_on="7", hour_off="9"), ROUND),
    ],
)
def test_a_van_goes_round_a_turn_that_is_banned_for_it(there_and_back, relation, minutes):
    assert there_and_back(JUNCTION, WEST, NORTH, relations=[relation]) == minutes


@pytest.mark.parametrize(
    "relation",
    [
        restriction(None, **{"restriction:conditional": "no_left_turn @ (07:00-09:00)"}),
        restriction("only_straight_on", target=99),
        restriction("no_left_turn", via=[(1, 1)]),
        restriction("no_left_turn", via=[]),
    ],
)
def test_a_restriction_that_is_timed_or_broken_is_counted_as_left_out(source_of, there_and_back, relation):
    summary = source_of(JUNCTION, relations=[relation]).network.summary()
    assert (summary["turn_restrictions"], summary["turn_restrictions_left_out"]) == (0, 1)
    assert there_and_back(JUNCTION, WEST, NORTH, relations=[relation]) == DIRECT


def test_a_ban_is_not_dodged_by_turning_round_where_a_way_merely_ends(there_and_back):
    roads = [*JUNCTION[:2], road((0, 0), (0.1, 0)), road((0.1, 0), (1, 0), (1, 1), (0, 1))]
    assert there_and_back(roads, WEST, NORTH, relations=[restriction("no_left_turn")]) == ROUND


def test_a_van_may_turn_round_at_a_dead_end(there_and_back):
    roads = [*JUNCTION[:2], road((0, 0), (0.3, 0))]
    assert there_and_back(roads, WEST, NORTH, relations=[restriction("no_left_turn")]) == (1.6, 1)


def test_a_ban_across_ways_binds_only_those_who_come_from_its_first(there_and_back):
    roads = [road((-1, 0), (-0.2, 0)), *JUNCTION[1:], road((-0.2, 0), (-0.1, 0)), road((0, 0), (-0.1, 0))]
    roads.append(road((-0.2, 0), (-0.2, -3)))
    for relation in (restriction("no_left_turn", via=[4, 5]), restriction("only_straight_on", via=[5, 4], target=3)):
        assert there_and_back(roads, WEST, NORTH, relations=[relation]) == ROUND
        assert there_and_back(roads, (-0.2, -0.3), NORTH, relations=[relation]) == DIRECT


def test_a_street_that_only_a_banned_turn_leads_into_is_named(source_of):
    roads = [JUNCTION[0], road((0, 0), (0, 3), (-1, 0), oneway="yes"), road((-1, 0), (-9, 0))]
    stops = places(WEST, (0, 1))
    assert source_of(roads).unusable(stops) == []
    (unusable,) = source_of(roads, relations=[restriction("no_left_turn")]).unusable(stops)
    assert "cannot be reached" in unusable.reason


@pytest.mark.parametrize("seed", range(4))
def test_among_many_bans_times_equal_a_search_that_remembers_its_last_moves(source_of, seed):
    random = np.random.default_rng(seed)
    streets, roads = grid(random)
    exits = {k: [] for k in range(49)}
    for k, (a, b, kmh, oneway) in enumerate(streets):
        exits[a].append((2 * k, b, 30 / kmh))
        exits[b] += [] if oneway else [(2 * k + 1, a, 30 / kmh)]
    relations = []
    for _ in range(60):
        walk = [(None, random.integers(49), 0)]
        for _ in range(random.integers(2, 5)):
            walk.append(exits[walk[-1][1]][random.integers(len(exits[walk[-1][1]]))])
        first, *via, last = (move // 2 + 1 for move, _, _ in walk[1:])
        sign = random.choice(["no_left_turn", "no_u_turn", "only_straight_on"])
        relations.append(restriction(sign, first, via or [corner(walk[1][1])], last))
    source = source_of(roads, relations=relations)
    bans, connected = set(source.network.bans), source.network.regions >= 0
    assert {len(ban) for ban in bans} == {2, 3, 4}

    def quickest(origin):
        queue, seen, reached = [(0, origin, ())], set(), {}
        while queue:
            time, node, made = heappop(queue)
            reached.setdefault(node, time)
            if made not in seen:
                seen.add(made)
                for move, end, minutes in exits[node]:
                    if connected[move // 2] and bans.isdisjoint((*made[k:], move) for k in range(len(made))):
                        heappush(queue, (time + minutes, end, (*made[-2:], move)))
        return reached

    chosen = [k for k in range(0, 49, 4) if any(connected[move // 2] for move, _, _ in exits[k])]
    times, expected = source.travel(places(*map(corner, chosen))).times, {k: quickest(k) for k in chosen}
    assert len(chosen) > 8
    for (i, origin), (j, target) in permutations(enumerate(chosen), 2):
        assert times.minutes(i, j, 500) == pytest.approx(expected[origin][target], rel=1e-4)


def test_the_path_goes_round_too_and_storage_keeps_the_ban(source_of):
    stored = source_of(JUNCTION, relations=[restriction("no_left_turn")]).network.to_bytes()
    (path,) = RoadSource(Network.from_bytes(stored), AT_THE_LIMIT).paths(places(WEST, NORTH), [480])
    assert round(path.metres) == 4000


def test_times_kept_without_a_ban_are_not_used_with_it(there_and_back, tmp_path):
    store = FolderStore(tmp_path / "kept")
    assert there_and_back(JUNCTION, WEST, NORTH, store=store) == DIRECT
    assert there_and_back(JUNCTION, WEST, NORTH, store=store, relations=[restriction("no_left_turn")]) == ROUND
