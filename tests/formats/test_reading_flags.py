import re
import shlex
from argparse import ArgumentParser

import pytest

from routing.engine.errors import InputError
from tdtsp_web.commands.reading import read_places_file, read_table_file
from tdtsp_web.commands.reading_flags import add_reading_flags


def flags(line=""):
    parser = ArgumentParser()
    add_reading_flags(parser)
    return parser.parse_args(shlex.split(line))


@pytest.mark.parametrize(
    ("read", "content"),
    [
        (read_places_file, b"id,Time at stop\na,600\n"),
        (read_places_file, b"id,duration\na,7:30\n"),
        (read_places_file, b"id,window_end\na,8.5\n"),
        (read_places_file, b"id,lat,lon\na,4.8,45.7\nb,45.7,4.8\nc,45.8,4.8\n"),
        (read_places_file, b"id,lat,lon\na,116.4,39.9\nb,116.5,39.9\n"),
        (read_places_file, b"id\na\nb\na\n"),
        (read_places_file, b"Asiakas nro,x\na,b\n"),
        (read_places_file, "id,name\na,кафе\n".encode("cp1251")),
        (read_table_file, b"from,to,07:00\na,b,600\n"),
        (read_table_file, b"van,to,07:00\na,b,6\n"),
    ],
)
def test_the_flag_that_a_refusal_offers_settles_it(tmp_path, read, content):
    (path := tmp_path / "file.csv").write_bytes(content)
    with pytest.raises(InputError) as caught:
        read(path, flags())
    offer = re.search(r"^    (--.*?)  \(", str(caught.value), re.MULTILINE)
    assert read(path, flags(offer[1]))


def test_a_flag_for_the_list_leaves_the_table_alone(tmp_path):
    (path := tmp_path / "times.csv").write_text("from,to,departure,Duration\na,b,07:00,6\n")
    args = flags("--duration-unit seconds --column Duration=service_seconds --skip-row 2")
    assert read_table_file(path, args).times.minutes(0, 1, 0) == 6


def test_a_row_is_placed_by_flag_and_warnings_go_to_standard_error(tmp_path, capsys):
    (path := tmp_path / "day.csv").write_text("address,window_end\nHigh St,09:00\n")
    assert read_places_file(path, flags("--place-row 2=51.5,-0.1"), start=900)[0].lon == -0.1
    output = capsys.readouterr()
    assert (output.out, "row 2" in output.err) == ("", True)


def test_a_missing_file_and_a_bad_flag_are_named(tmp_path):
    with pytest.raises(InputError, match=r"day\.csv"):
        read_places_file(tmp_path / "day.csv", flags())
    (tmp_path / "day.csv").write_text("id\na\n")
    with pytest.raises(InputError, match="--duration-unit weeks"):
        read_places_file(tmp_path / "day.csv", flags("--duration-unit weeks"))


@pytest.mark.parametrize(
    ("content", "said"),
    [(b"from,to,departure,minutes\na,b,07:00,6\n", "--travel-times"), (bytes(range(256)), "neither text")],
)
def test_a_file_of_another_kind_is_called_so(tmp_path, content, said):
    (path := tmp_path / "day.csv").write_bytes(content)
    with pytest.raises(InputError, match=said):
        read_places_file(path, flags())


@pytest.mark.parametrize(("line", "said"), [("--column Duraton=extra", "Duraton"), ("--swap-row 9", "row 9")])
def test_a_flag_that_meets_nothing_draws_a_warning(tmp_path, capsys, line, said):
    (path := tmp_path / "day.csv").write_text("id,Duration\na,5\n")
    read_places_file(path, flags(line))
    assert said in capsys.readouterr().err
