import json

import pytest

from tests.factories import make_city
from tests.northam import EXACT, GUESS, QUESTION, UNKNOWN, addresses, make_northam, point


@pytest.fixture
def city(api, tmp_path):
    return f"/cities/{make_northam(tmp_path, depot=None).pk}"


def test_a_list_of_addresses_is_placed_and_its_guesses_are_named(api, city):
    day = api.upload(f"{city}/lists", addresses(EXACT, GUESS), depot="Fleet Street 20")
    assert [(place["lat"], place["lon"]) for place in day["places"]] == [
        point(1.01, 6.4),
        point(0.3, 6.01),
        point(0.25, 6.01),
    ]
    (guess,) = api.get(f"/lists/{day['id']}")["guesses"]
    assert (guess["id"], guess["address"]) == (day["places"][2]["id"], GUESS)
    assert "between" in guess["found"]
    assert day["columns_used"] == "Columns used: name, address."


def test_a_question_is_refused_with_choices_that_answer_it(api, city):
    api.send("put", f"{city}/depot", 200, address=EXACT)
    (question,) = api.upload(f"{city}/lists", addresses(QUESTION), 400)["findings"]
    choice = next(choice for choice in question["choices"] if "Southam" in choice["label"])
    day = api.upload(f"{city}/lists", addresses(QUESTION), options=json.dumps({choice["option"]: choice["value"]}))
    assert (day["places"][0]["lat"], day["places"][0]["lon"]) == point(0.5, 0.01)


def test_findings_alike_come_folded_with_one_answer(api, city):
    text = addresses(EXACT, *(f"Quay Parade {k}" for k in range(5)))
    refusal = api.upload(f"{city}/lists", text, 400, depot=EXACT)
    (folded,) = refusal["folded"]
    assert (len(refusal["findings"]), folded["choices"][0]["value"]) == (5, [3, 4, 5, 6, 7])


def test_the_depot_is_set_by_address_or_position(api, city):
    assert "Position guessed" in api.send("put", f"{city}/depot", 200, address=GUESS)["extra"]
    assert api.send("put", f"{city}/depot", 200, lat=0.05, lon=0.001)["extra"] == {}
    assert "Southam" in api.send("put", f"{city}/depot", 400, address=QUESTION)["detail"]
    assert "not found" in api.send("put", f"{city}/depot", 400, address=UNKNOWN)["detail"]
    api.send("put", f"{city}/depot", 400, lat=1)
    api.send("put", f"{city}/depot", 400, lat=0, lon=0)


def test_addresses_can_be_searched_where_there_is_an_extract(api, city):
    assert api.get(f"{city}/addresses?q={EXACT}")["match"] == "exact"
    assert "Abacus House" in api.get(f"{city}/addresses?q=abac")["candidates"][0]["found"]
    assert "has no addresses" in api.get(f"/cities/{make_city().pk}/addresses?q=mill", 400)["detail"]
