"""Sites get a column for new fields, and stored places lose the text that only repeated a field.

0.2.0 kept a column that it read as a load, skills, a van or a priority in `extra` too. Text goes only where the place
has the value. The tours of runs stay as they are.
"""

import math
from contextlib import suppress
from functools import cache
from typing import Any

from django.db import migrations, models

# By model: its columns that hold places, and the way to its list's note of how the file's columns were used.
HOLDERS = {
    "CustomerList": (["rows"], "columns_used"),
    "Scenario": (["rows"], "customer_list__columns_used"),
    "Run": (["rows"], "customer_list__columns_used"),
    "Replan": (["rows", "aboard"], "whole__customer_list__columns_used"),
    "Tick": (["row"], "customer_list__columns_used"),
}
AMOUNTS = ("load", "pickup")
OTHERS = ("skills", "vehicle", "priority")


@cache
def field_of(heading: str, columns_used: str) -> tuple[str, bool]:
    """The field that the column would have been read as, and whether the list's note says that it was."""
    from routing.formats.lists.phrases import by_its_words
    from routing.formats.lists.vocabulary import PLACES

    used = columns_used.removeprefix("Columns used:").partition(" Not used: ")[0].removesuffix(".")
    for field in (*AMOUNTS, *OTHERS):
        if (f", {field}," if heading == field else f", {heading} as {field},") in f",{used},":
            return field, True
    meaning = PLACES.meaning(heading) or by_its_words(heading)
    return (meaning.field if meaning else ""), False


def repeats_a_load(heading: str, text: str, row: dict[str, Any], was_read: bool) -> bool:
    """The text of merged rows has a part for each."""
    from routing.formats.values.amounts import converted, measure_of, read_amounts

    loads, pickups = dict(row.get("loads", ())), dict(row.get("pickups", ()))
    parts = dict(enumerate(text.split("; ")))
    for decimal in ".,":
        named, amounts, faults = read_amounts(heading, parts, decimal, None, None)
        if any(fault.severity == "error" for fault in faults):
            continue
        if was_read and not any(amounts.values()):
            return True
        for kind in loads | pickups:
            held = (loads.get(kind, 0), pickups.get(kind, 0))
            total = converted(sum(amounts.values()), named, kind)
            same_kind = not named or measure_of(named) == measure_of(kind)
            if same_kind and total and (was_read or any(math.isclose(total, each) for each in (*held, sum(held)))):
                return True
    return False


def reads_as(field: str, text: str) -> object:
    from routing.engine.errors import InputError
    from routing.formats.fields.cells import split_skills
    from routing.formats.lists.needs import parse_priority

    if field == "priority":
        with suppress(InputError):
            return max(map(parse_priority, text.split("; ")))
        return None
    return list(split_skills(text)) if field == "skills" else " ".join(text.split())


def without_repeats(row: dict[str, Any], columns_used: str) -> dict[str, Any]:
    extra, repeats = dict(row["extra"]), set()
    fields = {heading: field_of(heading, columns_used) for heading in extra}
    for heading, (field, was_read) in fields.items():
        if field in AMOUNTS and repeats_a_load(heading, extra[heading], row, was_read):
            repeats.add(heading)
    for field in OTHERS:
        headings = [heading for heading in extra if fields[heading][0] == field]
        values = {heading: reads_as(field, extra[heading]) for heading in headings}
        if row.get(field):
            # Of rivals, such as Vehicle and Driver, one gave the value. If none has it now, that was edited since.
            ranked = sorted(headings, key=lambda heading: (values[heading] != row[field], not fields[heading][1]))
            found = [heading for heading in ranked[:1] if values[heading] is not None]
            if found and field == "vehicle":
                row = {**row, "vehicle_heading": found[0]}
        else:
            found = [heading for heading in headings if fields[heading][1] and values[heading] in (0, [])]
        repeats.update(found)
    return {**row, "extra": [[heading, text] for heading, text in extra.items() if heading not in repeats]}


def drop_repeats(apps: Any, schema_editor: Any) -> None:
    for name, (columns, note) in HOLDERS.items():
        stored = apps.get_model("routing", name).objects
        for pk in list(stored.values_list("pk", flat=True)):
            columns_used, *values = stored.values_list(note, *columns).get(pk=pk)
            for column, old in zip(columns, values, strict=True):
                new: Any
                if isinstance(old, list):
                    new = [without_repeats(row, columns_used) for row in old]
                else:
                    new = old and without_repeats(old, columns_used)
                if new != old:
                    stored.filter(pk=pk).update(**{column: new})
    sites = apps.get_model("routing", "Site").objects
    for old in list(sites.values("pk", "extra", *OTHERS)):
        if (new := without_repeats(old, "")) != old:
            details = {name: new[name] for name in new.keys() - old.keys()}
            sites.filter(pk=old["pk"]).update(extra=new["extra"], details=details)


class Migration(migrations.Migration):
    dependencies = [("routing", "0009_van_days")]

    operations = [
        migrations.AddField(
            model_name="site",
            name="details",
            field=models.JSONField(blank=True, default=dict, help_text="The fields that have no column of their own."),
        ),
        migrations.AlterField(
            model_name="run",
            name="tours",
            field=models.JSONField(default=list, help_text="See routing.formats.results.tour_json."),
        ),
        migrations.RunPython(drop_repeats, migrations.RunPython.noop),
    ]
