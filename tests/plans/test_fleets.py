from dataclasses import replace
from importlib import import_module
from types import SimpleNamespace
from uuid import UUID

import pytest
from django.apps import apps
from django.db import connection

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.engine.notice import LATE, OTHER
from routing.engine.settings import Settings
from routing.jobs import run_pending
from routing.models import ONE_VAN, Fleet, Job, Run, Traffic
from routing.old_names.plans import is_outdated
from routing.services.cities.vehicles import change_vehicle, choose_vans, fleet_of, save_vehicles
from routing.services.plans.chosen import chosen_run
from routing.services.plans.runs import start_day, start_from, start_runs
from routing.services.plans.scenarios import fingerprint, start_bound
from routing.services.plans.van_days import open_van_day
from routing.services.research.comparison import best_run, standing_of
from tests.factories import make_list, make_run
from tests.fleets import SPLIT, TWO_VANS, make_fleet_list, make_fleet_run, solved

pytestmark = pytest.mark.django_db


def van_ids(day):
    return [van.id for van in fleet_of(day).vehicles]


def test_a_new_list_takes_the_citys_vans_and_a_planned_one_keeps_what_it_had():
    planned = make_run()
    save_vehicles(planned.customer_list.city, TWO_VANS)
    assert (fleet_of(planned.customer_list), is_outdated(planned)) == (ONE_VAN, False)
    fresh = make_list(planned.customer_list.city)
    run = make_fleet_run(fresh, None)
    save_vehicles(fresh.city, [Vehicle("green")])
    assert (van_ids(fresh), is_outdated(run)) == (["red", "blue"], False)


def test_a_shift_for_one_day_leaves_the_van_and_outlives_its_renaming():
    day = make_fleet_list()
    choose_vans(day, ["blue"], {"blue": {"shift_start": 600}})
    row = day.city.vehicles.get(key="blue")
    change_vehicle(row, replace(row.vehicle(), id="navy"))
    assert [(van.id, van.shift_start) for van in fleet_of(day).vehicles] == [("navy", 600)]
    assert row.vehicle().shift_start is None


def test_vans_without_limits_share_the_work_unless_told_otherwise():
    day = make_list(customers=6)
    choose_vans(day, 3)
    assert make_fleet_run(day, None).vans_out > 1
    choose_vans(day, 3, balance=False)
    assert make_fleet_run(day, None).vans_out == 1
    assert choose_vans(day, 1) == ONE_VAN


def test_a_van_starts_and_ends_at_sites_that_the_list_lacks():
    day = make_fleet_list([Vehicle("red", start="L011", end="l012")])
    run = make_fleet_run(day, None)
    stops = [stop["id"] for stop in run.tours[0]["stops"]]
    assert (stops[0], stops[-1], len(stops), run.scenario.customer_count) == ("L011", "L012", 8, 6)
    assert not is_outdated(run)


def test_a_van_that_is_paid_by_the_kilometre_starts_at_a_position():
    run = make_fleet_run(make_fleet_list([Vehicle("red", start="51.52,-0.1", cost_per_km=2)]), None)
    (tour,) = run.tours
    assert (tour["stops"][0]["lat"], tour["cost"]) == (51.52, pytest.approx(2 * tour["kilometres"]))
    assert tour["kilometres"] > 1 and not is_outdated(run)


def test_a_start_that_is_no_site_is_refused_at_once():
    with pytest.raises(InputError, match="red starts at Nowhere"):
        start_runs(make_fleet_list([Vehicle("red", start="Nowhere")]), [Settings()])
    assert not Run.objects.exists()


def test_tonnes_limit_kilograms_and_the_run_is_not_outdated_by_that():
    run = make_fleet_run(make_fleet_list([Vehicle("red", {"t": 0.04})]), None)
    assert (len(run.order()), len(run.unserved), is_outdated(run)) == (4, 2, False)


@pytest.mark.parametrize("change", [{"loads": {"kg": 11}}, {"priority": 1}, {"setup_minutes": 2}, {"vehicle": "red"}])
def test_whatever_can_change_a_plan_makes_another_scenario(change):
    first = make_fleet_run()
    day = first.customer_list
    day.set_places([replace(place, **change) if place.id == "L001" else place for place in day.places()])
    day.save()
    assert make_fleet_run(day).scenario != first.scenario


def test_serving_more_outranks_being_quicker_everywhere():
    whole = make_fleet_run()
    quick = solved(start_from(whole, Settings("manual"), {"red": ["L001"]}))
    assert quick.minutes < whole.minutes
    assert (standing_of(whole).is_best, standing_of(quick).is_best) == (True, False)
    assert list(Run.objects.best_first()) == [whole, quick]
    assert best_run(whole.customer_list) == whole


def test_a_search_keeps_what_is_locked():
    run = make_fleet_run(make_fleet_list([Vehicle("red"), Vehicle("blue"), Vehicle("green")]))
    orders = {"red": ["L003", "L001"], "blue": ["L002", "L004"], "green": ["L005", "L006"]}
    locks = {"vehicles": ["red"], "stops": ["L002", "L005"]}
    after = solved(start_from(run, Settings(iterations=300), orders, locks)).orders()
    assert (after["red"], "L002" in after["blue"], "L005" in after["green"]) == (orders["red"], True, True)


def test_a_run_starts_from_given_places_and_vans():
    run = make_fleet_run()
    fleet = Fleet((Vehicle("red", shift_start=660, start="L001"),))
    day, traffic = run.customer_list, run.scenario.traffic
    rest = solved(start_day(day, traffic, run.places()[:4], 660, fleet, Settings(iterations=50), source=run))
    first = rest.tours[0]["stops"][0]
    assert (first["id"], first["departure"], sorted(rest.order())) == ("L001", "11:00:00", ["L002", "L003"])


@pytest.mark.parametrize("ends", [{}, {"start": "L011", "end": None}])
def test_a_vans_tour_is_proven_as_a_day_of_its_own_and_the_plan_is_not(ends):
    run = make_fleet_run(make_fleet_list([Vehicle("red", shift_start=570, **ends), Vehicle("blue")]))
    own = open_van_day(run, "red")
    exact = start_from(own, Settings("exact"))
    run_pending()
    own, exact = (Run.objects.get(pk=each.pk) for each in (own, exact))
    assert (own.order(), own.minutes) == (SPLIT["red"], pytest.approx(run.tours[0]["minutes"]))
    assert (standing_of(exact).proven, is_outdated(own)) == (True, False)
    assert own.scenario.lower_bound <= exact.minutes + 1e-6
    assert (standing_of(run).bound, standing_of(run).proven, chosen_run(run.customer_list)) == (None, False, run)


def test_no_bound_is_sought_for_several_vans():
    run = make_fleet_run()
    assert not Job.objects.filter(kind="bound").exists()
    with pytest.raises(InputError, match="day of its own"):
        start_bound(run.scenario)


def test_a_day_that_uses_nothing_new_has_the_fingerprint_that_0_1_0_gave_it():
    places = [Place("depot", lat=51.5, lon=0), Place("a", service_minutes=5, window_end=600)]
    released = "eeaa1eed5649c09525db2ffe7fe6e021de1eb95ae92789b7342d8ec3c7b8e4f2"
    assert fingerprint(Traffic(pk=UUID(int=1)), places, 480) == released


def test_the_late_warning_of_a_run_stored_by_0_1_0_gets_its_kind():
    make_run()
    Run.objects.update(late_minutes=3, warnings=["Estimated.", "Late at a by 3.0 min."], warning_kinds=[])
    import_module("routing.migrations.0003_fleets").mark_late_warnings(apps, SimpleNamespace(connection=connection))
    assert [notice.kind for notice in Run.objects.get().notices()] == [OTHER, LATE]
