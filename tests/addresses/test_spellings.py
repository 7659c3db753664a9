import re
import unicodedata

import pytest

from tests.addresses.towns import book_of, house, is_at
from tests.traffic.streets import road

# The map's name, and other ways to write it.
STREETS = {
    "Düppelstraße": ["Düppelstr.", "Dueppelstrasse", "Düppel Str", "Düppel-Straße"],
    "Straße des 17. Juni": ["Str. des 17. Juni"],
    "Friedrich-Wilhelm-Platz": ["Friedrich Wilhelm Pl.", "Friedrich-Wilhelmplatz"],
    "Urho Kekkosen katu": ["Urho Kekkosenkatu", "Urho Kekkosenk."],
    "Södra Långvägen": ["Södra Långv."],
    "St. Paul's Avenue": ["Saint Pauls Ave", "St Paul’s Av."],
    "West 5th Street": ["W 5th St", "West Fifth Street"],
    "Rue de l'Église": ["r. de l’Eglise", "rue Eglise"],
    "Boulevard Saint-Michel": ["Bd St Michel"],
    "Rua de Santa Catarina": ["R. Sta. Catarina", "Rua Santa Catarina"],
    "Rua 31 de Janeiro": ["R. 31 Janeiro"],
    "Calle de Alcalá": ["C/ Alcalá", "C. de Alcala"],
    "Piazza Giuseppe Verdi": ["P.zza Giuseppe Verdi"],
    "Tweede Jan Steenstraat": ["2e Jan Steenstr."],
    "Burgemeester de Vlugtlaan": ["Burg. de Vlugtln"],
}
FORMS = [
    "{} 12",
    "12 {}",
    "{}, 12",
    "12, {}",
    "{} Nr. 12, 04109 Ville",
    "{}, nº 12, Ville 4109",
    "12 {} Ville 04109",
    "Unit 3, Acme Ltd, 12 {}, Ville, France",
    "Flat 3 12 {}",
    "2nd Floor 12 {}",
    "{}, 12 Ville",
    "{} 12, 3rd floor, Ville",
    "04109 Ville, {} 12",
]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    ways = [road((0, k / 5), (0.4, k / 5), name=name) for k, name in enumerate(STREETS)]
    nodes = {
        (x, k / 5 + 0.01): house(name, number, "Ville", "04109")
        for k, name in enumerate(STREETS)
        for x, number in ((0.1, "3"), (0.3, "12"))
    }
    return book_of(tmp_path_factory.mktemp("spellings"), ways, nodes)


def found(book, text, name):
    match = book.find(text)
    return match.grade if is_at(match, 0.3, list(STREETS).index(name) / 5 + 0.01) else match


@pytest.mark.parametrize("name", STREETS)
def test_every_spelling_in_every_order_is_the_same_house(book, name):
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", name.upper()))
    texts = [form.format(spelling) for spelling in (name, bare, *STREETS[name]) for form in FORMS]
    assert {text: grade for text in texts if (grade := found(book, text, name)) != "exact"} == {}


@pytest.mark.parametrize("name", STREETS)
def test_a_slip_anywhere_in_the_longest_word_is_found_and_called_a_guess(book, name):
    word = max(re.findall(r"\w+", name), key=len)
    slips = {word[:k] + "x" + word[k + 1 :] for k in range(len(word)) if word[k] != "ß"}
    slips |= {word[:k] + "x" + word[k:] for k in range(1, len(word))}
    grades = {slip: found(book, f"{name.replace(word, slip)} 12, Ville", name) for slip in slips}
    assert {slip: grade for slip, grade in grades.items() if grade != "approximate"} == {}


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Piazza Verdi 12", "Piazza Giuseppe Verdi"),
        ("P.zza G. Verdi, 12", "Piazza Giuseppe Verdi"),
        ("Alcalá 12, Ville", "Calle de Alcalá"),
        ("Düppesltr. 12", "Düppelstraße"),
        ("Düppelstrßae 12", "Düppelstraße"),
        ("Rue Eglise, 12 Dpüpelstraße", "Düppelstraße"),
        ("Neue Düppelstraße 12", "Düppelstraße"),
    ],
)
def test_a_name_that_is_not_quite_the_maps_is_a_guess(book, text, name):
    assert found(book, text, name) == "approximate"


@pytest.mark.parametrize(
    "text",
    ["", " , ", "12", "Ville", "04109 Ville", "Rua 30 de Janeiro 12", "Nowhere Road 12", "²½ ٣", "9" * 5000, "de"],
)
def test_what_names_no_street_is_not_found(book, text):
    assert book.find(text).grade == "none" and book.find(text).point is None
