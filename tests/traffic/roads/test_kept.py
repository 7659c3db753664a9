import numpy as np
import pytest

from routing.engine.errors import Cancelled
from routing.traffic.folder_store import FolderStore
from routing.traffic.roads import RoadSource, RoadSpeeds, kept
from routing.traffic.roads.router import Router
from tests.traffic.roads.test_source import grid
from tests.traffic.streets import places

SITES = places(*np.random.default_rng(1).uniform(0, 3, (9, 2)))


@pytest.fixture
def searched(source_of, tmp_path, monkeypatch):
    """How many pairs a new run on a shared store searches for. Its times must equal those of a run without one."""
    network, pairs, rows = source_of(grid(np.random.default_rng(0))[1]).network, [], Router.rows

    def counted(router, origins, targets, departures):
        pairs.append(len(origins) * len(targets))
        return rows(router, origins, targets, departures)

    def run(listed, speeds=None, **options):
        fresh = RoadSource(network, speeds).travel(listed).times
        pairs.clear()
        times = RoadSource(network, speeds, store=FolderStore(tmp_path / "kept")).travel(listed, **options).times
        assert np.array_equal(times.curves.minutes, fresh.curves.minutes)
        return sum(pairs)

    monkeypatch.setattr(Router, "rows", counted)
    monkeypatch.setattr(kept, "_PAIRS_IN_A_PART", 16)
    return run


def test_the_same_reordered_or_fewer_customers_need_no_search(searched):
    assert [searched(listed) for listed in (SITES, SITES, SITES[::-1], SITES[2:6])] == [81, 0, 0, 0]


def test_a_new_customer_needs_only_its_own_pairs(searched):
    assert [searched(listed) for listed in (SITES[:8], SITES, SITES)] == [64, 16, 0]


def test_other_speeds_do_not_take_the_kept_times(searched):
    assert [searched(SITES), searched(SITES, RoadSpeeds.preset("sunday")), searched(SITES)] == [81, 81, 0]


@pytest.mark.parametrize("harm", [lambda file: file.unlink(), lambda file: file.write_bytes(file.read_bytes()[:-4])])
def test_a_lost_or_damaged_value_is_computed_again(searched, tmp_path, harm):
    searched(SITES[:8])
    for file in sorted((tmp_path / "kept").iterdir()):
        harm(file)
        assert searched(SITES[:8]) > 0
        assert searched(SITES[:8]) == 0


def test_a_cancelled_run_leaves_its_work_to_the_next(searched):
    def cancel(done, message):
        if done >= 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        searched(SITES[:8], progress=cancel)
    assert searched(SITES[:8]) == 32
