import random
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from routing.engine.model.vehicle import Vehicle
from routing.jobs import wait_for
from routing.models import CustomerList
from routing.services.cities.saving import create_city
from routing.services.cities.vehicles import save_vehicles
from routing.traffic.demo import CITIES
from tests.browser.setup import places_csv
from tests.pages.reading import text_of, url
from tests.regulars.days import drive, next_morning, planned

pytestmark = pytest.mark.django_db


def test_returning_customers_keep_their_van_though_each_day_numbers_its_orders_from_1(client):
    depot, *sites = CITIES["london"].sites(60)
    city = create_city("London", [depot])
    save_vehicles(city, Vehicle("van", {"kg": 17}).times(3))
    last_van, kept, returning, minutes, afresh_minutes, kept_afresh = {}, 0, 0, 0, 0, 0
    for seed in range(4):
        orders = [
            replace(site, id=str(number), window_start=None, window_end=None, extra={"Weight (kg)": "1"})
            for number, site in enumerate(random.Random(seed).sample(sites, 45), 1)
        ]
        form = {"file": SimpleUploadedFile("day.csv", places_csv(orders)), "date": next_morning()}
        day = CustomerList.objects.get(pk=client.post(f"/api/cities/{city.pk}/lists", form).json()["id"])
        run = planned(day, iterations=3000)
        assert run.unserved == [] and run.vans_out == 3
        where = {place.id: (place.lat, place.lon) for place in day.places()}
        vans = {where[key]: van for van, order in run.orders().items() for key in order}
        if seed:
            assert "Working out what that costs" in text_of(client.get(url("run-detail", run)))
            wait_for(run.regulars.afresh_job)
            keeping = client.get(f"/api/runs/{run.pk}/regulars").json()
            assert keeping["returning"] == len(vans.keys() & last_van.keys())
            returning += keeping["returning"]
            kept += sum(last_van.get(position) == van for position, van in vans.items())
            kept_afresh += keeping["afresh"]["kept"]
            minutes, afresh_minutes = minutes + run.minutes, afresh_minutes + keeping["afresh"]["minutes"]
        drive(day, run.orders())
        last_van |= vans
    assert kept >= 0.85 * returning > kept_afresh
    assert minutes <= 1.05 * afresh_minutes

    assert f"than planning afresh, which keeps {keeping['afresh']['kept']}." in text_of(
        client.get(url("run-regulars", run))
    )
    assert f"{keeping['plan']['kept']} of {keeping['returning']}" in text_of(client.get(url("city-regulars", city)))
