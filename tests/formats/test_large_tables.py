"""Reading in blocks gives what reading row by row gives, to the last bit."""

from itertools import permutations
from random import Random

import pytest

from routing.engine.errors import Cancelled
from routing.formats.findings import FileError
from routing.formats.options import ReadOptions
from routing.formats.tables.rows import blocks, reading
from routing.formats.tables.rows.leg_reader import LegReader
from routing.formats.tables.travel_table import read_travel_table

PAIRS = list(permutations(["depot", "Café", *(f"S{k}" for k in range(18))], 2))


def long_table():
    random, rows = Random(1), ["from,to,departure,minutes"]
    for origin, target in PAIRS:
        for hour in sorted(random.sample(range(30), 5)):
            seconds = random.choice(["", ":07", f":{random.uniform(0, 59):06.3f}"])
            minutes = round(random.uniform(5, 40), random.choice([0, 2, 9, 16]))
            rows.append(f"{origin},{target},{hour}:{random.randrange(20):02d}{seconds},{minutes}")
    return "\n".join(rows) + "\n"


def wide_table():
    random = Random(2)
    rows = (",".join([*pair, *(f"{random.uniform(5, 40):.4f}" for _ in range(5))]) for pair in PAIRS)
    return "from,to,7:00,8:00,9:00,10:00,11:00\n" + "\n".join(rows) + "\n"


LONG, WIDE = long_table(), wide_table()
HEAD, *ROWS = LONG.splitlines()
REGULAR = {
    "long": LONG,
    "wide": WIDE + "x,y,1,,n/a,0:07:30,\nx,x,,,,,\n",
    "windows": "\ufeffTimes in seconds\r\n\r\n" + LONG.replace("minutes", "duration").replace("\n", "\r\n") + "\r\n",
    "decimal commas": LONG.replace(",", ";").replace(".", ",").rstrip(),
    "quoted": LONG.replace("depot", '"depot"').replace(",S1,", ", S1 ,"),
    "shuffled with repeats": "\n".join([HEAD, *Random(3).sample(ROWS + ROWS[:50], len(ROWS) + 50)]),
    "odd cells": LONG + "x,y,8h,5 min\nX,y,0900,\nx,y,10:00 pm,1e1\ny,x,08:00,99999\n",
    "conflict": LONG + ROWS[-1] + "e-1\n",
    "days": "\n".join([HEAD + ",day", *(f"{row},{'Mon' if k % 3 else 'Tue'}" for k, row in enumerate(ROWS))]),
}
IRREGULAR = {
    "bad clock": LONG + "x,y,08:61,5\n",
    "bad seconds": LONG + "x,y,08:00:5.,5\n",
    "bad number": LONG + "x,y,08:00,5.5.5\n",
    "too long": LONG + "x,y,08:00,2147483647\n",
    "comma in quotes": LONG + '"x,y",08:00,5\n',
    "ragged": LONG + "x,y,08:00\nx,y,09:00,5,6\n",
    "headings again": WIDE + WIDE,
}


def outcome(text, day):
    try:
        table, warnings = read_travel_table(text.encode(), "times", ReadOptions(day=day))
    except FileError as error:
        return error.findings
    return table.ids, [array.tolist() for array in table.times.curves[1:]], warnings


@pytest.mark.parametrize("name", [*REGULAR, *IRREGULAR])
def test_blocks_agree_with_rows(name, monkeypatch):
    text, day = (REGULAR | IRREGULAR)[name], "Mon" if name == "days" else None
    by_rows = outcome(text, day)
    monkeypatch.setattr(reading, "BLOCKS_FROM_BYTES", 0)
    monkeypatch.setattr(blocks, "_FIRST_BYTES", 1000)
    monkeypatch.setattr(blocks, "_MOST_BYTES", 4000)
    if name in REGULAR:
        monkeypatch.delattr(LegReader, "read_rows")
    assert outcome(text, day) == by_rows


def test_departures_keep_their_milliseconds_past_midnight():
    rows = "".join(f"a,b,25:{k // 600:02d}:{k % 600 / 10:06.3f},{1200 + k / 1e3:.9f}\n" for k in range(9000))
    table, warnings = read_travel_table(f"{HEAD}\n{rows}".encode(), "times")
    departures, minutes = table.times.points(0, 1)
    assert departures == pytest.approx([1500 + k / 600 for k in range(9000)], abs=1e-10)
    assert minutes == pytest.approx([1200 + k / 1e3 for k in range(9000)], abs=1e-10)
    assert warnings == []


def test_reading_reports_progress_and_can_be_cancelled():
    def cancel(done, message):
        if done > 0.1:
            raise Cancelled(message)

    with pytest.raises(Cancelled, match="Reading row"):
        read_travel_table((HEAD + "\n" + "a,b,08:00,5\n" * 30_000).encode(), "times", progress=cancel)
