"""Places and their notes, as 0.1.0 and 0.2.0 released them."""

from dataclasses import replace

import pytest
from ninja.errors import HttpError
from pydantic import TypeAdapter
from routing.engine.place import Place
from routing.engine.travel_table import SITE_ID, site_of
from routing.formats.ids import DEPOT_ID
from routing.services.echoes import echoes, without_stale_echoes
from routing.services.guesses import GUESSED, guesses_among

from routing.api.areas import refusals
from routing.api.customers import Amounts
from routing.formats.tables.labels import respell
from routing.services.lists.customers import CustomerGoneError
from routing.templatetags.addresses import guess
from tests.formats.files import places


def test_the_keys_in_extra_still_say_what_they_said():
    order = Place("o1", extra={SITE_ID: "s1", GUESSED: "High Street", "Phone": "1"})
    assert (site_of(order), guess(order), order.extra) == ("s1", "High Street", {"Phone": "1"})
    assert guesses_among([order]) == [(0, order, "High Street")]
    assert site_of(replace(order, extra={SITE_ID: "s2"})) == "s2"
    assert respell(["W1"], [Place("depot", extra={DEPOT_ID: "W1"})], None) == ["depot"]


def test_an_edited_load_leaves_no_old_text():
    (old,) = places("id,Weight,Phone\na,5,1\n")
    new = without_stale_echoes(old, replace(old, loads={"weight": 6}))
    assert (new.loads, new.extra, echoes(new)) == ({"weight": 6}, {"Phone": "1"}, {})


def test_refusals_still_become_http_errors():
    with pytest.raises(HttpError) as raised, refusals():
        raise CustomerGoneError("a")
    assert raised.value.status_code == 404


def test_amounts_are_still_a_type_for_schemas():
    assert TypeAdapter(Amounts).validate_python({"kg": "2"}) == {"kg": 2}
