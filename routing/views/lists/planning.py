"""What the buttons of the plan form start."""

from django.db import transaction
from django.urls import reverse

from routing.forms.planning import PlanForm
from routing.models import CustomerList
from routing.services.plans.runs import start_runs
from routing.views.research.compare import compare_url, start_comparison


@transaction.atomic
def start_planning(customer_list: CustomerList, form: PlanForm, action: str) -> str:
    """Starts what the pressed button asks for, and returns the page to watch it on."""
    form.vans.save()
    data = form.cleaned_data
    if action == "compare":
        return start_comparison(customer_list, form)
    methods = ["file-order"] if action == "file-order" else data["methods"] or ["search"]
    runs = start_runs(customer_list, form.settings(methods), data["profile"], data["start"], data["model"])
    if action == "day" and len(runs) == 1:
        return reverse("list-detail", args=[customer_list.pk])
    return reverse("run-detail", args=[runs[0].pk]) if len(runs) == 1 else compare_url(customer_list.pk, runs)
