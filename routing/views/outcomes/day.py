"""A day's outcomes, with ticking for drivers and closing."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from routing.engine.errors import InputError
from routing.models import CustomerList, Tick
from routing.responses import attachment
from routing.services.driving.day import ONLY_VAN
from routing.services.outcomes import closing, ticking
from routing.services.outcomes.report import KINDS, outcomes_download, report_of
from routing.views.problems import errors_as_messages


@require_safe
def outcomes(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    report = report_of(customer_list)
    record, vans = report.record, [line.outcome.vehicle for line in report.lines if line.outcome.vehicle]
    context = {
        "list": customer_list,
        "report": report,
        "tally": report.tally,
        "end": record.end,
        "vans": [van for van in dict.fromkeys(vans) if van != ONLY_VAN],
        "stays_closed": closing.why_it_stays_closed(customer_list) if record.end.closed else "",
        "waiting": sum(line.carried_over == "waiting" for line in report.lines),
        "has_proof": any(line.proof for line in report.lines),
        "tour_ticks": [each for each in record.ticks if each.by_planner and each.kind not in Tick.AT_CUSTOMERS],
        "next_list": customer_list.city.lists.filter(date__gt=customer_list.date).only("name", "city").last(),
    }
    return render(request, "outcomes/day.html", context)


@require_safe
def export(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    with errors_as_messages(request):
        return attachment(outcomes_download(get_object_or_404(CustomerList, pk=pk), kind, request.build_absolute_uri))
    return redirect("outcomes", pk)


@require_POST
def close(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList, pk=pk)
    with errors_as_messages(request):
        (closing.reopen_day if "reopen" in request.POST else closing.close_day)(customer_list)
    return _back(request, pk)


@require_POST
def tick(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list, asked = get_object_or_404(CustomerList, pk=pk), request.POST
    kind, note, time = asked.get("kind", ""), asked.get("note", ""), asked.get("time", "").strip()
    stops = list(dict.fromkeys(asked.getlist("stop")))
    with errors_as_messages(request), transaction.atomic():
        if (undone := asked.get("undo", "")).isdecimal():
            ticking.undo_tick(customer_list, int(undone[:18]))
        elif kind not in Tick.AT_CUSTOMERS:
            ticking.tick_for_driver(customer_list, kind, vehicle=asked.get("van", ""), time=time)
        elif not stops:
            raise InputError("Select the orders to tick first.")
        elif time and len(stops) > 1:
            raise InputError("A time is that of one stop. Tick them one by one, or leave the time empty.")
        else:
            for stop in stops:
                ticking.tick_for_driver(customer_list, kind, stop, note=note, time=time)
        messages.success(request, "The tick is undone." if undone else "Ticked for the driver.")
    return _back(request, pk)


def _back(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect("list-detail" if "on_day" in request.POST else "outcomes", pk)
