"""Filters for partials/filter.html. A value that makes no sense finds nothing."""

from typing import Any, ClassVar

from django import forms
from django.db.models import Q, QuerySet

from routing.engine.methods import METHODS
from routing.models import City, Job


def by_index(things: QuerySet[Any], **lookup: Any) -> Q:
    """As a subquery, a key is read from its index. In a run's row, SQLite must first read past the whole tour."""
    return Q(pk__in=things.model._default_manager.filter(**lookup).values("pk"))


class _Filter(forms.Form):
    LOOKUPS: ClassVar[dict[str, str]]

    city = forms.ModelChoiceField(City.objects.only("name"), required=False, empty_label="All cities")

    def narrow(self, things: QuerySet[Any]) -> QuerySet[Any]:
        if not self.is_valid():
            return things.none()
        for name, value in self.cleaned_data.items():
            if value:
                lookup = {self.LOOKUPS[name]: value}
                things = things.filter(by_index(things, **lookup) if "__" in self.LOOKUPS[name] else Q(**lookup))
        return things


class ListFilter(_Filter):
    LOOKUPS = {"city": "city", "date": "date"}

    date = forms.DateField(required=False, widget=forms.DateInput({"type": "date"}))


class RunFilter(_Filter):
    LOOKUPS = {"city": "customer_list__city", "method": "method", "state": "job__state"}

    method = forms.ChoiceField(
        choices=[("", "All methods"), *((name, method.label) for name, method in METHODS.items())], required=False
    )
    state = forms.ChoiceField(
        choices=[("", "Any state"), *(choice for choice in Job.State.choices if choice[0] != Job.State.WAITING)],
        required=False,
    )
