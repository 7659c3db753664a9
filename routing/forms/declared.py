"""Form fields from the declarations of a place's or a van's fields."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from django import forms

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.fields.cells import split_skills
from routing.formats.fields.field import Field, Kind, given_values
from routing.formats.values.ids import parse_id
from routing.forms.inputs import ClockField

Form = TypeVar("Form", bound=type[forms.Form])


class _IdField(forms.CharField):
    def clean(self, value: Any) -> str:
        try:
            return parse_id(super().clean(value))
        except InputError as error:
            raise forms.ValidationError(str(error)) from error


def form_field(field: Field, **options: Any) -> forms.Field:
    """Of `AMOUNTS`, for one kind of load."""
    label = field.form_label or field.label
    options = {"label": label, "help_text": field.help, "required": field.name == "id", **options}
    if field.choices:
        return forms.ChoiceField(choices=[(word, word) for word in ("", *field.choices)], **options)
    texts = {Kind.TEXT: forms.CharField, Kind.ID: _IdField, Kind.CLOCK: ClockField, Kind.WORDS: forms.CharField}
    if field.kind in texts:
        return texts[field.kind](**options)
    number: Any = forms.IntegerField if field.kind is Kind.COUNT else forms.FloatField
    made: forms.Field = number(min_value=field.least, max_value=field.most, **options)
    return made


def typed_in(declared: Iterable[Field]) -> list[Field]:
    """Those that are one input each."""
    return [field for field in declared if field.editable and field.kind is not Kind.AMOUNTS]


def with_inputs(declared: Iterable[Field]) -> Callable[[Form], Form]:
    def add(form: Form) -> Form:
        for field in declared:
            form.base_fields[field.name] = form_field(field)
            if field.kind is Kind.WORDS:
                setattr(form, f"clean_{field.name}", _splitting(field.name))
        return form

    return add


def _splitting(name: str) -> Callable[[forms.Form], tuple[str, ...]]:
    return lambda self: split_skills(self.cleaned_data[name])


def initial_of(thing: Place | Vehicle, declared: Iterable[Field]) -> dict[str, Any]:
    """A blank is shown as an empty box."""
    given = given_values(thing, declared)
    return {field.name: _shown(field, given[field.name]) for field in declared if field.name in given}


def _shown(field: Field, value: Any) -> Any:
    if field.kind is Kind.WORDS:
        return "; ".join(value)
    return number_text(value) if field.kind in (Kind.NUMBER, Kind.MINUTES) else value


def number_text(value: float | None) -> str | None:
    return None if value is None else str(value).removesuffix(".0")


def or_blank(typed: Mapping[str, Any], blank: Place | Vehicle) -> dict[str, Any]:
    """With the usual value for each empty box."""
    return {name: getattr(blank, name) if value in (None, "") else value for name, value in typed.items()}
