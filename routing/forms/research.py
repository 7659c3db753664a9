"""Training a model, and an experiment."""

from typing import Any

from django import forms
from django.db.models import Model

from routing.engine.experiment import REFERENCE_SECONDS
from routing.engine.methods import METHODS, SOLVING_METHODS
from routing.forms.inputs import ClockField, name_field, profile_field, seed_field
from routing.models import City, CustomerList
from routing.services.research.experiments import MAX_DAYS


class TrainingForm(forms.Form):
    start = ClockField(label="Van leaves at")
    customers = forms.IntegerField(label="Customers a day", initial=50, help_text="About the size of your lists.")
    days = forms.IntegerField(
        label="Training days", initial=600, help_text="Your past lists, topped up with drawn days."
    )
    seed = seed_field()
    name = name_field(label="Name (optional)", required=False)

    def __init__(self, data: Any, city: City, **options: Any) -> None:
        super().__init__(data, **options)
        self.fields["profile"] = profile_field(city, empty_label=None)


class _ListsField(forms.ModelMultipleChoiceField):
    def label_from_instance(self, obj: Model) -> str:
        assert isinstance(obj, CustomerList)
        return f"{obj.name} ({obj.date:%d %b %Y}, {obj.customer_count} customers)"


class ExperimentForm(forms.Form):
    generated_days = forms.IntegerField(
        label="Unseen days to generate",
        min_value=0,
        required=False,
        help_text="Drawn from the city's sites with a seed that no training uses.",
    )
    customers = forms.IntegerField(label="Customers in a generated day", min_value=1, initial=50)
    start = ClockField(label="Van leaves at", required=False, help_text="Empty: each list's own, or the city's.")
    time_limit = forms.FloatField(label="Time limit of a search (s)", required=False, help_text="Empty: its default.")
    reference_seconds = forms.FloatField(label="Time for each best known tour (s)", initial=REFERENCE_SECONDS)
    seed = seed_field()
    name = name_field(label="Name (optional)", required=False)

    def __init__(self, data: Any, city: City, **options: Any) -> None:
        super().__init__(data, **options)
        models = city.trained_models.filter(trained=True).defer("data")
        self.has_model = models.exists()
        usable = [name for name in SOLVING_METHODS if self.has_model or not METHODS[name].needs_model]
        self.fields["methods"] = forms.MultipleChoiceField(
            choices=[(name, METHODS[name].label) for name in usable],
            initial=[name for name in ("search", "htsp", "mlpl-htsp") if name in usable],
            widget=forms.CheckboxSelectMultiple,
        )
        self.fields["profile"] = profile_field(city, empty_label=None)
        self.fields["model"] = forms.ModelChoiceField(models, required=False, empty_label="The profile's newest")
        newest = list(city.lists.values_list("pk", flat=True)[:MAX_DAYS])
        self.fields["lists"] = _ListsField(
            city.lists.filter(pk__in=newest).only("name", "date", "customer_count", "city"),
            required=False,
            widget=forms.CheckboxSelectMultiple,
            help_text="A model may have been trained on these; generated days are the fair test of MLPL-HTSP.",
        )

    def clean_generated_days(self) -> int:
        return self.cleaned_data["generated_days"] or 0
