from argparse import ArgumentParser

import pytest

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from tdtsp_web.commands.reading import read_places_file
from tdtsp_web.commands.reading_flags import add_reading_flags
from tdtsp_web.commands.traffic import add_traffic_flags, source_from, usable_places
from tests.shared import shared
from tests.traffic.streets import block, places, write_extract

LISTED = places((0, 0), (0.5, 0))


def flags(*words):
    parser = ArgumentParser()
    add_reading_flags(parser)
    add_traffic_flags(parser)
    return parser.parse_args(map(str, words))


def test_with_no_flag_it_uses_the_estimate_and_says_so(capsys):
    assert source_from(flags(), LISTED).kind == "estimate"
    assert "estimate" in capsys.readouterr().err


def test_an_unknown_customer_is_refused_until_its_legs_are_estimated():
    words = ["--travel-times", shared("data/london/travel_times.csv")]
    listed = read_places_file(shared("lists/ask-unknown-customer.csv"), flags())
    with pytest.raises(InputError, match=r"S099.*--estimate-missing"):
        usable_places(flags(*words), source_from(flags(*words), listed), listed)
    estimated = source_from(flags(*words, "--estimate-missing"), listed).travel(listed).estimated
    assert estimated.sum() == 2 * (len(listed) - 1)


def test_leaving_out_is_on_purpose_names_the_customer_and_never_takes_the_depot(capsys):
    source, listed = source_from(flags(), LISTED), [*LISTED, Place("lost")]
    with pytest.raises(InputError, match="--leave-out"):
        usable_places(flags(), source, listed)
    assert usable_places(flags("--leave-out"), source, listed) == LISTED
    assert "Left out: lost" in capsys.readouterr().err
    with pytest.raises(InputError, match="The depot"):
        usable_places(flags("--leave-out"), source, [Place("depot"), *LISTED[1:]])


def test_roads_take_presets_measured_speeds_and_a_cache(tmp_path):
    (tmp_path / "speeds.csv").write_text("way_id,hour,kmh\n1,8,10\n")
    (tmp_path / "presets.json").write_text(f'{{"classes": {{"residential": {{"percent": {[50] * 24}}}}}}}')
    args = flags(
        *("--roads", write_extract(tmp_path / "a.osm", block()), "--speeds", tmp_path / "speeds.csv"),
        *("--presets", tmp_path / "presets.json", "--cache", tmp_path / "kept"),
    )
    times = source_from(args, LISTED).travel(LISTED).times
    assert [times.minutes(0, 1, time) for time in (180, 510)] == pytest.approx([1, 3], abs=0.01)
    assert any((tmp_path / "kept").iterdir())


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--speeds", "a.csv"], "--speeds works only with --roads"),
        (["--estimate-missing"], "only with --travel-times"),
        (["--roads", "absent.osm"], "Cannot read the extract absent.osm"),
        (["--presets", __file__], "is not JSON"),
    ],
)
def test_a_flag_that_cannot_work_is_refused(words, message):
    with pytest.raises(InputError, match=message):
        source_from(flags(*words), LISTED)
