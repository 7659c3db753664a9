"""Small days whose best plan is known from a brute force, and which a search by estimates alone gets wrong."""

import json

import pytest

from tests.shared import shared


@pytest.fixture(params=range(5))
def solve(tdtsp, request):
    def run(name, *flags):
        folder = shared(f"cases/{name}")
        files = folder / "list.csv", "--vehicles", folder / "vans.csv", "--travel-times", folder / "table.csv"
        printed = tdtsp("solve", *files, *flags, "--iterations", 10_000, "--seed", request.param, "--json")
        answer = json.loads(printed.out)
        return round(answer["minutes"], 2), {each["id"]: each["reason"] for each in answer["unserved"]}

    return run


def test_a_break_is_tried_everywhere_before_a_van_stays_idle(solve):
    assert solve("idle-van", "--hard-windows", "--balance")[1] == {}


def test_a_customer_who_fits_is_served(solve):
    minutes, unserved = solve("one-insertion")
    assert (minutes, list(unserved)) == (190.56, ["c2"])


def test_priorities_cost_no_customer_when_all_fit(solve):
    assert solve("priority-loses-one", "--hard-windows")[1] == {}


def test_a_plan_that_no_cheapest_gap_leads_to_is_found(solve):
    # The best plan that leaves at a whole minute takes 280.54.
    assert solve("far-from-best") == (280.38, {})


def test_reasons_name_the_true_cause_and_remedies_that_work(solve):
    assert solve("wrong-reason", "--hard-windows")[1] == {
        "A": "its window ends at 08:15; the first van can be there at 08:10, and set-up takes 10 min; "
        "widen its window to 08:20",
        "C": "with it, van would finish at 10:30, and its shift ends at 10:00; "
        "let van work until 10:30, add a van or raise its priority",
    }
