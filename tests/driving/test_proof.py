import datetime
import tracemalloc
from io import BytesIO
from itertools import product

import pytest
from django.test import Client
from PIL import Image

from routing.engine.model.vehicle import Vehicle
from routing.formats import images
from routing.models import Proof, ProofImage
from routing.services.driving.lasting_links import renew_lasting_link, revoke_lasting_link
from routing.services.driving.links import revoke_link
from routing.services.driving.proof_expiry import erase_old_proofs
from routing.services.driving.proofs import ProofSummary, proofs_of, set_rules
from routing.services.tracking.links import order_url
from tests.driving import pictures
from tests.driving.street import TWO_TOURS, Phone, states, street_day, tap_at
from tests.ops.people import person
from tests.pages.reading import text_of, url


@pytest.fixture
def day():
    return street_day(TWO_TOURS, [Vehicle("red"), Vehicle("blue")])


def only_proof(day):
    (proof,) = proofs_of(day).values()
    return proof


def test_the_phone_shows_the_order_and_leads_to_the_whole_address(client):
    parts = {"House number": "12", "Town": "Aachen", "Gate": "12"}
    day = street_day(a={"address": "Markt", "extra": parts, "guess": "the street"})
    stop = Phone(day).day()["stops"][0]
    assert (stop["order"], stop["address"]) == ("a", "Markt 12, Aachen")
    assert [heading for heading, *_ in stop["extras"]] == ["Gate", "Position guessed"]
    assert stop["navigation_url"] == stop["navigation_urls"]["Google Maps"]
    sheet = client.get(url("run-sheet", day.runs.get())).text
    for page in (sheet, str(stop["navigation_urls"])):
        assert all(f"{key}=Markt%2012%2C%20Aachen" in page for key in ("destination", "daddr", "q"))


def test_the_tick_comes_first_and_each_image_counts_once(day, client):
    phone = Phone(day, "red")
    key = phone.tap("08:15", "done", "a", name=" Reception ", note="Side door", signature=True, photos=2)
    assert (states(day, "red")[0], only_proof(day)) == (("a", "done"), ProofSummary("Reception", "", [], awaited=3))
    phone.send(tap_at("08:15", "done", "a", name="Again", photos=4) | {"key": key})
    sent = [("photo-2", pictures.photo()), ("photo-2", pictures.photo(colour="blue")), ("photo-2", b"")]
    for part, content in [*sent, ("signature", pictures.signature())]:
        assert phone.put(content, key, part).status_code == 204
    proof = only_proof(day)
    assert (proof.name, len(proof.photo_urls), proof.awaited) == ("Reception", 1, 1)
    photo, signature = (client.get(path) for path in (proof.photo_urls[0], proof.signature_url))
    assert Image.open(BytesIO(photo.content)).getpixel((0, 0))[0] > 250
    drawn = Image.open(BytesIO(signature.content))
    assert (signature["Content-Type"], drawn.getpixel((0, 0)), drawn.getpixel((15, 15))) == ("image/png", 255, 0)
    assert "no-store" in photo["Cache-Control"]
    assert phone.day()["ticks"][0].items() >= {"name": "Reception", "signature": True, "photos": 1}.items()


def test_a_photo_is_stored_small_upright_and_without_its_metadata():
    stored = images.cleaned_image(pictures.photo((4032, 3024)) + b"Private", signature=False)
    image = Image.open(BytesIO(stored))
    assert (image.format, image.size, dict(image.getexif())) == ("JPEG", (960, 1280), {})
    assert b"Private" not in stored


def test_the_largest_image_that_is_allowed_fits_in_the_readers_memory():
    largest = pictures.encoded(Image.new("RGBA", (4000, 4000), "red"), "PNG", compress_level=1)
    assert Image.open(BytesIO(images.cleaned_image(largest, signature=False))).size == (1280, 1280)


@pytest.mark.parametrize(
    ("make", "status", "reason"),
    [
        (lambda: b"", 400, "not a whole JPEG or PNG"),
        (lambda: b'<svg xmlns="http://www.w3.org/2000/svg"/>', 400, "not a whole JPEG or PNG"),
        (lambda: pictures.photo()[:-600], 400, "not a whole JPEG or PNG"),
        (lambda: pictures.encoded(Image.new("RGB", (8, 8)), "TIFF"), 400, "not a whole JPEG or PNG"),
        (lambda: pictures.png_claiming(5000), 400, "too large"),
        (lambda: pictures.png_claiming(60_000), 400, "too large"),
        (pictures.jpeg_of_endless_passes, 400, "too long to read"),
        (lambda: bytes(images.MOST_BYTES + 1), 413, "limit of 5 MB"),
    ],
)
def test_a_huge_or_false_image_is_refused_in_little_memory_and_the_tick_is_kept(day, make, status, reason):
    phone, content = Phone(day, "red"), make()
    key = phone.tap("08:15", "done", "a", photos=1)
    tracemalloc.start()
    response = phone.put(content, key)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (response.status_code, reason in response.json()["detail"]) == (status, True)
    assert peak < 20 * 2**20
    assert (states(day, "red")[0], only_proof(day).photo_urls) == (("a", "done"), [])


def test_a_good_image_may_follow_a_refused_one(day):
    phone = Phone(day, "red")
    key = phone.tap("08:15", "done", "a", photos=1)
    phone.put(b"false", key)
    assert only_proof(day).refused == 1
    phone.put(pictures.photo(), key)
    assert (only_proof(day).refused, len(only_proof(day).photo_urls)) == (0, 1)


def test_an_expired_link_still_delivers_a_photo_that_has_waited(day, clock):
    phone = Phone(day, "red")
    key = phone.tap("08:15", "done", "a", photos=2)
    clock.set("80:00")
    assert (phone.get().status_code, phone.put(pictures.photo(), key).status_code) == (401, 204)
    clock.set("200:00")
    assert phone.put(pictures.photo(), key, "photo-2").status_code == 401


def test_only_the_van_that_made_the_tap_can_send_its_images(day, settings, client):
    settings.SIGN_IN = True
    red, lasting = Phone(day, "red"), Phone(day, link=renew_lasting_link(day.city, "red"))
    key, tour, photo = red.tap("08:15", "done", "a", photos=2), red.day()["tour"], pictures.photo()
    blue, lasting_blue = Phone(day, "blue"), Phone(day, link=renew_lasting_link(day.city, "blue"))
    assert [phone.put(photo, key, tour=tour).status_code for phone in (blue, lasting_blue)] == [400, 400]
    assert [each.put(photo, key, tour=blue.day()["tour"]).status_code for each in (blue, lasting_blue)] == [404, 404]
    assert [red.put(photo, key, part).status_code for part in ("photo-3", "signature", "\0")] == [404, 404, 400]
    client.force_login(person("boss", "admin"))
    assert client.put(f"/api/driver/image?tap={key}&part=photo-1", photo).status_code == 401
    assert only_proof(day).awaited == 2
    assert lasting.put(photo, key, tour=tour).status_code == 204
    revoke_link(day, "red")
    revoke_lasting_link(day.city, "red")
    assert [phone.put(photo, key, "photo-2", tour).status_code for phone in (red, lasting)] == [401, 401]


def test_only_the_firm_sees_an_image_and_no_other_van_the_name(day, settings, client):
    settings.SIGN_IN = True
    red, blue = Phone(day, "red"), Phone(day, "blue")
    red.put(pictures.photo(), red.tap("08:15", "done", "a", name="Reception", photos=1))
    (path,) = only_proof(day).photo_urls
    assert [each.get(path).status_code for each in (Client(), red.client, blue.client)] == [302, 403, 403]
    assert "Reception" not in blue.get().text
    client.force_login(person("reader", "read-only"))
    assert client.get(path)["Content-Type"] == "image/jpeg"


def test_a_customers_link_opens_no_proof_and_no_route_of_the_phones(day, settings):
    settings.SIGN_IN = True
    red = Phone(day, "red")
    key = red.tap("08:15", "done", "a", photos=2)
    red.put(pictures.photo(), key)
    own_page, (image,) = order_url(day, "b", ""), only_proof(day).photo_urls
    paths = [image, url("city-phones", day.city), *(f"/api/cities/{day.city_id}/{name}" for name in ("proof", "links"))]
    paths += [url("lasting-link", day.city), "/api/driver/day", f"/api/driver/image?tap={key}&part=photo-2"]
    for scheme, path, method in product(("Driver", "Bearer"), paths, ("GET", "POST", "PUT", "PATCH")):
        headers = {"Authorization": f"{scheme} {own_page.split('/')[-2]}"}
        assert Client().generic(method, path, headers=headers).status_code in (401, 403, 405), (scheme, path, method)
    assert "/proofs/" not in Client().get(order_url(day, "a", "")).text
    assert Client().get(f"/track/{renew_lasting_link(day.city, 'red').secret}/").status_code == 404


def test_the_city_chooses_what_is_required_but_no_tick_is_refused_for_lack_of_it(day, client):
    phone, page = Phone(day, "red"), url("city-phones", day.city)
    assert phone.day()["required"] == []
    client.post(page, {"required": ["photo", "name"], "keep_days": 30})
    assert phone.day()["required"] == ["name", "photo"]
    phone.tap("08:15", "done", "a")
    assert "greater than or equal to 1" in text_of(client.post(page, {"keep_days": 0}))
    rules = f"/api/cities/{day.city_id}/proof"
    assert client.patch(rules, {"keep_days": 0}, content_type="application/json").status_code == 400
    client.patch(rules, {"required": ["signature"]}, content_type="application/json")
    assert client.get(rules).json() == {"required": ["signature"], "keep_days": 30}


def test_names_and_images_go_after_the_citys_time_and_the_tick_stays(day, clock):
    phone, elsewhere = Phone(day, "red"), street_day()
    set_rules(day.city, keep_days=2)
    phone.put(pictures.photo(), phone.tap("08:15", "done", "a", name="Reception", photos=1))
    Phone(elsewhere).tap("08:15", "done", "a", name="Porter")
    clock.now += datetime.timedelta(days=2)
    erase_old_proofs()
    assert only_proof(day).photo_urls
    clock.now += datetime.timedelta(seconds=1)
    erase_old_proofs()
    assert (only_proof(day), states(day, "red")[0]) == (ProofSummary("", "", [], erased=True), ("a", "done"))
    assert (ProofImage.objects.count(), Proof.objects.get(erased=False).name) == (0, "Porter")
