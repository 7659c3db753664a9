import pytest

from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.models import Job, Run, Scenario
from routing.services.cities.vehicles import choose_vans
from routing.services.day.gate import choose
from routing.services.day.moves import Move
from routing.services.day.proposals import propose
from routing.services.plans.runs import start_from
from routing.services.research.comparison import Ranking, Score
from tests.driving.street import Phone, replanned, street_day
from tests.factories import make_list, make_ring_list, make_run, run_planners_jobs
from tests.pages.reading import drawing_of, text_of, url

pytestmark = pytest.mark.django_db


def standings(*runs, **bound):
    """Each run is (late minutes, minutes), and optionally its own bound and whether it is optimal."""
    scores = [
        Score(late, minutes, pk, "", *(proof or (None, False))) for pk, (late, minutes, *proof) in enumerate(runs)
    ]
    ranking = Ranking(Scenario(**bound), scores)
    return [ranking.standing(Run(pk=score.pk, minutes=score.minutes)) for score in scores]


def test_a_punctual_tour_beats_a_shorter_late_one():
    late, punctual = standings((5, 90), (0, 100))
    assert (punctual.is_best, late.is_best) == (True, False)
    assert (late.dev_minutes, late.dev_percent, late.more_late_minutes) == (-10, -10, 5)


def test_only_a_run_that_beat_earlier_ones_is_a_new_best():
    assert [each.new_best for each in standings((0, 100), (0, 90), (0, 90), (0, 95))] == [False, True, False, False]
    assert [each.new_best for each in standings((0, 100), (0, 99.999))] == [False, False]
    assert not standings((0, 100))[0].new_best


def test_a_bound_is_not_used_for_a_later_tour_than_it_was_proven_for():
    punctual, late = standings((0, 100), (5, 80), lower_bound=95, bound_late_minutes=0)
    assert (punctual.bound, punctual.gap_percent) == (95, pytest.approx(5))
    assert late.bound is None


def test_one_runs_proof_holds_for_the_others():
    tied, worse, exact = standings((3, 100), (3, 125), (3, 100, 100, True))
    assert (tied.proven, worse.proven, exact.proven) == (True, False, True)
    assert worse.gap_percent == pytest.approx(20)


def test_a_late_tour_that_meets_its_bound_is_not_called_optimal():
    (late,) = standings((5, 100), lower_bound=100, bound_late_minutes=5)
    assert (late.gap_percent, late.proven) == (0, False)


def test_the_table_has_the_bounds_and_deviations(client):
    day = make_ring_list()
    make_run(day, "file-order")
    make_run(day)
    Scenario.objects.update(lower_bound=48, bound_late_minutes=0)
    response = client.get(url("compare", day))
    assert "Search New best 08:50 – 50.00 50.00 0.00 0.00 48.00 4.00" in text_of(response)
    assert "Order in the file 09:20 – 80.00 50.00 +60.00 +30.00 48.00 40.00" in text_of(response)
    first, second = drawing_of(response.text)["layers"]
    assert first["colour"] != second["colour"]
    assert first["dashes"] != second["dashes"]


def test_runs_with_another_start_are_ranked_apart(client):
    day = make_ring_list()
    make_run(day, "file-order")
    day.start = 300
    make_run(day, "file-order")
    groups = client.get(url("compare", day)).context["groups"]
    assert [[entry.standing.dev_minutes for entry in group.entries] for group in groups] == [[0], [0]]


def test_chosen_runs_are_measured_against_the_best_of_all(client):
    day = make_ring_list()
    make_run(day)
    chosen = [make_run(day, "file-order").pk, make_run().pk, "x", "9" * 30]
    (group,) = client.get(url("compare", day), {"run": chosen}).context["groups"]
    assert [entry.standing.dev_minutes for entry in group.entries] == [30]


def test_comparing_all_methods_twice_starts_each_once(client):
    day = make_list()
    client.post(url("list-detail", day), {"action": "compare"})
    client.post(url("compare-all", Run.objects.first()))
    methods = sorted(Run.objects.values_list("method", flat=True))
    assert methods == ["exact", "fixed-matrix", "htsp", "pl-htsp", "search"]


def test_the_lower_bound_can_be_asked_for(client):
    run = make_run()
    response = client.post(url("find-bound", run.scenario), follow=True)
    assert Job.objects.filter(kind="bound", state="queued").count() == 1
    assert "Lower bound for Monday" in response.text


def test_it_says_what_made_each_run_how_far_it_drives_and_which_stops_moved(client):
    day = make_list(customers=4)
    choose_vans(day, 2)
    first = make_run(day, seed=3, buffer=10)
    orders = first.orders()
    orders["van-2"].append(moved := orders["van-1"].pop())
    second = start_from(first, Settings("manual"), orders)
    run_planners_jobs()
    choose(first)
    page = client.get(url("compare", day.pk))
    rows = {each["run"]: each for each in page.context["differences"]}
    assert [rows[run]["made_by"] for run in (first, second)] == [
        "Search, 200 iterations, seed 3, 10% buffer",
        "Adjusted by hand",
    ]
    label = next(place.label for place in day.places() if place.id == moved)
    assert (rows[first]["moved"], rows[second]["moved"]) == ([], [(label, "van-1", "van-2")])
    assert f"{sum(tour['metres'] for tour in first.tours) / 1000:.1f} km" in page.content.decode()
    first.delete()
    assert client.get(url("compare", day.pk)).context["against"] == second


def test_it_names_a_small_change_and_a_replan(client, clock):
    day = street_day({"red": "ab", "blue": "cd"}, [Vehicle("red"), Vehicle("blue")])
    small = propose(day, [Move("b", "blue")])
    Phone(day, "red").serve("a", "08:10", "08:15")
    rest = replanned(day, chosen=False)
    rows = {each["run"]: each for each in client.get(url("compare", day.pk)).context["differences"]}
    assert (rows[small]["made_by"], rows[small]["moved"]) == ("A small change", [("Shop b", "red", "blue")])
    assert rows[rest]["made_by"] == "Re-planned at 08:15, 200 iterations"
