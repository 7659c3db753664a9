"""When to leave."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from routing.charts import Axis, Series, chart
from routing.engine.errors import InputError
from routing.forms.inputs import errors_on, posted
from routing.forms.planning import CustomerList, SweepForm
from routing.models import Sweep
from routing.services.plans.sweeps import start_at, start_sweep
from routing.services.research.comparison import is_current
from routing.views.problems import errors_as_messages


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
    return render(request, "plans/leave/detail.html", context | (_results(sweep) if sweep and sweep.results else {}))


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


def _results(sweep: Sweep) -> dict[str, Any]:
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
