import pytest

from routing.engine.settings import Settings
from routing.engine.solve import solve
from tests.engine.fleet.brute_force import best_score, checked_score
from tests.engine.fleet.days import day_of_all_rules, mixed_day, padded


@pytest.mark.parametrize("seed", range(300))
@pytest.mark.parametrize("drawn", [mixed_day, day_of_all_rules])
def test_a_tiny_day_gets_the_best_plan(seed, drawn):
    day = drawn(seed, customers=3 + seed % (3 if drawn is mixed_day else 2), vans=1 + seed % 7 % 3)
    found, best = checked_score(day, solve(day.problem(), Settings(iterations=4000, seed=seed)).plan), best_score(day)
    # Between two whole minutes there can be a better departure than the brute force tries.
    assert found <= best if any(van.latest_start for van in day.vans) else found == best


# Days that need a break in an unusual place, a gap that is not the cheapest, or a lower priority to go in first.
@pytest.mark.parametrize("seed", [77, 127, 155, 177, 187, 199, 201, 218, 236])
def test_a_hard_tiny_day_gets_the_best_plan_among_ten_more_customers(seed):
    day = mixed_day(seed, customers=3 + seed % 3, vans=1 + seed % 7 % 3)
    assert checked_score(padded(day), solve(padded(day).problem(), Settings(iterations=40_000)).plan) <= best_score(day)


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("method", ["search", "fixed-matrix"])
@pytest.mark.parametrize("drawn", [mixed_day, day_of_all_rules])
def test_a_larger_day_breaks_no_rule(seed, method, drawn):
    day = drawn(seed, customers=12 + seed % 30, vans=2 + seed % 5, hours=5)
    plan = solve(day.problem(), Settings(method, iterations=10 * seed + 1, seed=seed)).plan
    assert checked_score(day, plan)[0] == list(plan.rank.unserved)
