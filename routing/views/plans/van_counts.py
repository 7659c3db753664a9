"""How many vans."""

import math
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from routing.charts import Axis, Series, chart
from routing.forms.inputs import errors_on, posted
from routing.forms.planning import VanCountForm
from routing.models import CustomerList, VanCount
from routing.services.cities.vehicles import fleet_of
from routing.services.plans.van_counts import start_count, start_with
from routing.services.research.comparison import is_current
from routing.views.problems import errors_as_messages

_VANS = Axis("Vans", whole=True)


@require_http_methods(["GET", "HEAD", "POST"])
def how_many_vans(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    row = VanCount.objects.filter(scenario__customer_list=pk).select_related("job", "scenario__traffic").first()
    size = fleet_of(customer_list).size
    fewest, most = (row.counts[0], row.counts[-1]) if row else (max(size - 3, 1), max(size + 2, 4))
    form = VanCountForm(customer_list.city, posted(request), initial={"fewest": fewest, "most": most})
    if form.is_valid():
        with errors_on(form):
            start_count(customer_list, **form.cleaned_data)
            return redirect("how-many-vans", pk)
    context = {"list": customer_list, "form": form, "count": row}
    return render(request, "plans/van_counts/detail.html", context | (_results(row) if row and row.results else {}))


@require_POST
def plan_count(request: HttpRequest, pk: int, vans: int) -> HttpResponse:
    row = get_object_or_404(VanCount, pk=pk)
    with errors_as_messages(request):
        return redirect("run-detail", start_with(row, vans).pk)
    return redirect("how-many-vans", row.scenario.customer_list_id)


def _results(row: VanCount) -> dict[str, Any]:
    fleet = row.scenario.fleet()
    plans = [result | {"available": fleet.is_plain or result["vans"] <= fleet.size} for result in row.results]

    def curve(name: str, figure: str, unit: float = 1) -> Series:
        return Series(name, [(plan["vans"], round(plan[figure] / unit, 2)) for plan in plans], "line+dots")

    hours = [curve("All tours", "minutes", 60), curve("The longest", "longest_minutes", 60)]
    late, unserved = curve("Lateness", "late_minutes", 60), curve("Unserved", "unserved")
    return {
        "plans": plans,
        "fleet": fleet,
        "enough": min(plans, key=lambda plan: (plan["unserved"], math.ceil(plan["late_minutes"]))),
        "charts": {
            "Time": chart("Time by number of vans", hours, _VANS, Axis("Hours", from_zero=True)),
            "Lateness": chart("Lateness by number of vans", [late], _VANS, Axis("Hours late in all", from_zero=True)),
            "Unserved": chart(
                "Unserved by number of vans", [unserved], _VANS, Axis("Customers", from_zero=True, whole=True)
            ),
        },
        "outdated": not is_current(row.scenario),
    }
