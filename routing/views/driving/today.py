"""The planner's view of the day on the road."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from routing.models import CustomerList, Run
from routing.services.day.proposals import proposal_of
from routing.services.day.replan import replan
from routing.services.driving.day import needs_goods, planned_day
from routing.services.driving.progress import Today, today_of
from routing.services.plans.chosen import status_of
from routing.views.problems import errors_as_messages


@dataclass(frozen=True)
class Outlook:
    """What a plan comes to from now on."""

    today: Today

    @property
    def done(self) -> int:
        return sum(van.done for van in self.today.vans)

    @property
    def stops(self) -> int:
        return sum(van.stops for van in self.today.vans)

    @property
    def late(self) -> int:
        return sum(len(van.late) for van in self.today.vans)

    @property
    def late_minutes(self) -> float:
        return sum(visit.late for van in self.today.vans for visit in van.late)

    @property
    def overtime(self) -> float:
        return sum(van.overtime for van in self.today.vans)

    @property
    def work_left(self) -> float:
        now = self.today.now or 0.0
        begins = ((van, now if van.last_seen else van.leaves) for van in self.today.vans)
        return sum(max(van.finish - begin, 0.0) for van, begin in begins)

    @property
    def finish(self) -> float | None:
        return max((van.finish for van in self.today.vans), default=None)


@require_safe
def today(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    if (now := today_of(customer_list)) is None:
        return render(request, "driving/today.html", {"list": customer_list})
    proposal = proposal_of(customer_list, now.day.run) if now.under_way else None
    ahead = [visit.place for van in now.vans for visit in van.ahead]
    context = {
        "list": customer_list,
        "today": now,
        "outlook": Outlook(now),
        "status": status_of(now.day.run),
        "proposal": proposal,
        "proposed": _outlook_by(customer_list, proposal),
        "can_share": len(now.day.vans) > 1 and any(needs_goods(at, False) != needs_goods(at, True) for at in ahead),
    }
    return render(request, "driving/today.html", context)


@require_POST
def replan_the_rest(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList, pk=pk)
    with errors_as_messages(request):
        replan(customer_list, request.POST.getlist("retry"), "share_unloaded" in request.POST)
    return redirect("today", pk)


def _outlook_by(customer_list: CustomerList, run: Run | None) -> Outlook | None:
    """From the same ticks and the same moment as the chosen plan's, so that the two compare."""
    today = today_of(customer_list, planned_day(run)) if run and run.solved else None
    return Outlook(today) if today else None
