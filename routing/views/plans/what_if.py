"""When to leave, and how many vans."""

import math
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from routing.charts import Axis, Series, chart
from routing.engine.errors import InputError
from routing.forms.inputs import errors_on, posted
from routing.forms.planning import SweepForm, VanCountForm
from routing.models import CustomerList, Sweep, VanCount
from routing.services.cities.vehicles import fleet_of
from routing.services.plans.what_if import start_at, start_count, start_sweep, start_with
from routing.services.research.comparison import is_current
from routing.views.problems import errors_as_messages

_VANS = Axis("Vans", whole=True)


@require_http_methods(["GET", "HEAD", "POST"])
def when_to_leave(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    sweep = Sweep.objects.filter(scenario__customer_list=pk).select_related("job", "scenario__traffic").first()
    form = SweepForm(customer_list.city, posted(request), initial=_usual_range(customer_list.start, sweep))
    if form.is_valid():
        with errors_on(form):
            start_sweep(customer_list, **form.cleaned_data)
            return redirect("when-to-leave", pk)
    context = {"list": customer_list, "form": form, "sweep": sweep}
    return render(
        request, "plans/leave/detail.html", context | (_sweep_results(sweep) if sweep and sweep.results else {})
    )


@require_POST
def plan_start(request: HttpRequest, pk: int, index: int) -> HttpResponse:
    sweep = get_object_or_404(Sweep, pk=pk)
    with errors_as_messages(request):
        if index >= len(sweep.results):
            raise InputError("The chart has no such start.")
        return redirect("run-detail", start_at(sweep, sweep.results[index]["start"]).pk)
    return redirect("when-to-leave", sweep.scenario.customer_list_id)


def _usual_range(start: float, sweep: Sweep | None) -> dict[str, float]:
    if sweep and len(sweep.starts) > 1:
        return {"first": sweep.starts[0], "last": sweep.starts[-1], "step": round(sweep.starts[1] - sweep.starts[0])}
    return {"first": max(start - 120, start % 30), "last": start + 240, "step": 30}


def _sweep_results(sweep: Sweep) -> dict[str, Any]:
    starts = [
        {"index": index, "back_at": result["start"] + result["minutes"]} | result
        for index, result in enumerate(sweep.results)
    ]
    best = next(each for each in starts if each["start"] == sweep.best_start)
    usual = next((each for each in starts if each["start"] == sweep.scenario.start and each is not best), None)
    for each in starts:
        each["longer"] = each["minutes"] - best["minutes"]
        each["difference"] = abs(each["longer"])

    def curve(name: str, figure: str, among: list[dict[str, Any]]) -> Series:
        points = [(each["start"], round(each[figure], 1)) for each in among]
        return Series(name, points, "line+dots" if among is starts else "scatter")

    across, late = Axis("Start", clock=True), [each for each in starts if each["late_minutes"]]
    durations = [curve("Tour time", "minutes", starts), curve("Misses a window", "minutes", late)]
    return {
        "starts": starts,
        "best": best,
        "usual": usual,
        "any_late": bool(late),
        "chart": chart("Duration by start time", durations, across, Axis("Tour time (min)")),
        "outdated": not is_current(sweep.scenario),
    }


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
    return render(
        request, "plans/van_counts/detail.html", context | (_count_results(row) if row and row.results else {})
    )


@require_POST
def plan_count(request: HttpRequest, pk: int, vans: int) -> HttpResponse:
    row = get_object_or_404(VanCount, pk=pk)
    with errors_as_messages(request):
        return redirect("run-detail", start_with(row, vans).pk)
    return redirect("how-many-vans", row.scenario.customer_list_id)


def _count_results(row: VanCount) -> dict[str, Any]:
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
