"""Sending a file, and the answers given on its preview."""

import json
import re
from collections.abc import Sequence
from typing import Any, cast

from django import forms
from django.http import QueryDict

from routing.engine.errors import InputError
from routing.formats.limits import LIST_LIMITS
from routing.formats.options import (
    CLOCK_NUMBERS,
    COLON_DURATIONS,
    DECIMAL_MARKS,
    DURATION_UNITS,
    HIDDEN_ROWS,
    LINE_TOTALS,
    PRIORITY_FIRST,
    REPEATED_IDS,
    WINDOW_ENDS,
    ReadOptions,
)
from routing.forms.inputs import LimitedFileField, name_field
from routing.models import City, Upload
from routing.services import drafts

PASTED = "Pasted rows"
FROM_THE_FILE = "file"


class RowsForm(forms.Form):
    file = LimitedFileField(LIST_LIMITS.file_bytes, required=False)
    rows = forms.CharField(required=False, strip=False)

    def clean(self) -> dict[str, Any]:
        if not self.errors and not self.cleaned_data["file"] and not self.cleaned_data["rows"].strip():
            raise forms.ValidationError("Choose a file, or paste rows from a spreadsheet.")
        return self.cleaned_data

    def content(self) -> tuple[str, bytes]:
        """The file's name and bytes."""
        if file := self.cleaned_data["file"]:
            return file.name, file.read()
        return PASTED, self.cleaned_data["rows"].encode("utf-8-sig")


class CityChoiceForm(forms.Form):
    city = forms.ModelChoiceField(City.objects.only("name"), required=False, empty_label="A new city")
    city_name = name_field(label="Name of the new city", required=False)


class ListUploadForm(RowsForm, CityChoiceForm):
    offered = forms.CharField(required=False, help_text="The city that the page chose, which the file may overrule.")

    def __init__(self, data: Any = None, *arguments: Any, **options: Any) -> None:
        self.file_decides = bool(data) and data.get("city") in (FROM_THE_FILE, data.get("offered") or FROM_THE_FILE)
        if data and data.get("city") == FROM_THE_FILE:
            data = data.copy()
            data["city"] = ""
        super().__init__(data, *arguments, **options)


def _choice(label: str, values: tuple[str, ...], names: tuple[str, ...] = ()) -> forms.ChoiceField:
    options = [("", "Work it out"), *zip(values, names or values, strict=True)]
    return forms.ChoiceField(label=label, choices=options, required=False)


class ReadingForm(forms.Form):
    """The `ReadOptions` that hold for a whole file."""

    sheet = forms.CharField(required=False, strip=False)
    header_row = forms.IntegerField(
        label="Row of the headings", min_value=0, required=False, help_text="0 if there are none."
    )
    depot = forms.CharField(label="The depot's id, address or position", required=False)
    encoding = forms.CharField(required=False, help_text="Such as utf-8 or windows-1252.")
    delimiter = _choice("Separator", (",", ";", "\t", "|"), ("Comma", "Semicolon", "Tab", "Bar"))
    decimal = _choice("Decimal mark", DECIMAL_MARKS, ("Point", "Comma"))
    duration_unit = _choice("Durations count", DURATION_UNITS)
    colon_durations = _choice("A duration such as 5:30 is", COLON_DURATIONS)
    clock_numbers = _choice("Clock times that are numbers count", CLOCK_NUMBERS)
    window_ends = _choice("By a window's end, service must", WINDOW_ENDS, ("Begin", "Finish"))
    repeated_ids = _choice("Rows with the same id are", REPEATED_IDS, ("A visit each", "One stop"))
    hidden_rows = _choice("Hidden rows are", HIDDEN_ROWS, ("Read", "Left out"))
    priority_first = _choice("The most urgent number is the", PRIORITY_FIRST)
    line_totals = _choice("A total that an order's rows repeat is", LINE_TOTALS, ("Counted once", "Added up"))
    utc_offset = forms.FloatField(label="City's hours ahead of UTC", min_value=-14, max_value=14, required=False)

    def __init__(
        self,
        data: Any,
        options: dict[str, Any],
        asked: Sequence[str | None],
        sheets: Sequence[str] = (),
        *,
        places: bool = False,
    ) -> None:
        """`asked` names the options that would settle a problem that has no buttons. `places`: it is a list."""
        super().__init__(data, initial=options, prefix="read")
        if not places:
            del self.fields["window_ends"], self.fields["repeated_ids"], self.fields["hidden_rows"]
            del self.fields["priority_first"], self.fields["line_totals"]
        self.is_asked_for = any(name in self.fields for name in asked)
        if sheets:
            self.fields["sheet"] = _choice("Sheet", tuple(sheets))

    def apply_to(self, draft: Upload, with_answer: bool = True) -> None:
        """Gives the draft these options, the columns that were changed, and the answer whose button was pressed."""
        draft.options = ReadOptions.from_json(draft.options | self.cleaned_data).to_json()
        if columns := changed_columns(cast(QueryDict, self.data)):
            drafts.answer(draft, "columns", columns)
        if with_answer and "answer" in self.data:
            drafts.answer(draft, *parse_answer(self.data["answer"]))
        if self.data.get("action") == "reset":
            draft.options = {}


def parse_answer(text: str) -> tuple[str, Any]:
    """The option and value that a question's button carries."""
    try:
        option, value = json.loads(text)
    except ValueError, TypeError:
        raise InputError("That answer was not understood. Please choose again.") from None
    return str(option), value


def parse_point(text: str) -> tuple[float, float]:
    parts = re.split(r"\s*;\s*|,?\s+" if re.search(r"[;\s]", text.strip()) else ",", text.strip())
    try:
        lat, lon = (float(part.replace(",", ".")) for part in parts)
    except ValueError:
        lat = lon = float("nan")
    if not (abs(lat) <= 90 and abs(lon) <= 180) or lat == lon == 0:
        raise InputError(f"{text} is not a position. Write latitude, longitude, such as 51.5138, -0.0984.")
    return lat, lon


def changed_columns(data: QueryDict) -> dict[str, str]:
    columns = zip(data.getlist("heading"), data.getlist("field"), data.getlist("field_was"), strict=False)
    return {heading: field for heading, field, was in columns if field != was}
