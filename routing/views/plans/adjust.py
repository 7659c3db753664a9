"""Reordering a tour by hand. An order is the stops' numbers in the run, such as `2,1,3`."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_http_methods, require_POST

from routing.engine.errors import InputError
from routing.engine.settings import Settings
from routing.formats.results.tour_json import TourJson
from routing.formats.results.tour_words import order_notes
from routing.maps import tour_map
from routing.maps.tours import tour_drawing
from routing.models import Run
from routing.services.plans.adjusting import retime_tour
from routing.services.plans.runs import start_from
from routing.views.plans.board import Board
from routing.views.plans.runs import find_run, tour_context
from routing.views.plans.timetable import keep_known_paths, rows_of
from routing.views.problems import errors_as_messages

_LIVE_CELLS = ("mark", "drive", "arrival", "wait", "departure", "late")


@require_http_methods(["GET", "HEAD", "POST"])
def adjust(request: HttpRequest, pk: int) -> HttpResponse:
    run = find_run(pk)
    if not run.solved:
        return redirect("run-detail", pk)
    method = "search" if request.POST.get("action") == "improve" else "manual"
    settings = Settings(method, buffer=run.buffer if method == "search" else 0.0)
    if run.is_fleet:
        return _adjust_fleet(request, run, settings)
    if request.method == "POST":
        with errors_as_messages(request):
            return redirect("run-detail", start_from(run, settings, _order(request, run)).pk)
    tour = run.tours[0]
    context, notes = tour_context(run), order_notes(run.places())
    context |= {"map": tour_map(tour, run.scenario.traffic), "change": _change(run, tour, [])}
    context["noted_rows"] = [(row, notes.get(row.stop["id"], [])) for row in context["rows"]]
    return render(request, "plans/adjust.html", context)


@require_POST
def new_times(request: HttpRequest, pk: int) -> HttpResponse:
    run = find_run(pk)
    try:
        if run.solved and run.is_fleet:
            board = Board.of(run, request.POST.get("order", ""))
            board.place_best(request.POST.get("place", ""))
            return JsonResponse(board.answer(request.POST.get("vans", "")))
        tour, broken = retime_tour(run, _order(request, run))
    except InputError as error:
        return JsonResponse({"error": str(error)}, status=400)
    keep_known_paths(tour, run.tours)
    return JsonResponse(
        {
            "summary": render_to_string("plans/_change.html", {"change": _change(run, tour, broken)}),
            "broken": bool(broken),
            "rows": [{name: getattr(row, name) for name in _LIVE_CELLS} for row in rows_of(tour)],
            "drawing": tour_drawing(tour),
        }
    )


def _adjust_fleet(request: HttpRequest, run: Run, settings: Settings) -> HttpResponse:
    """A plan that is refused comes back with the planner's moves and locks."""
    board, locks = Board.of(run), run.locks
    if request.method == "POST":
        with errors_as_messages(request):
            board = Board.of(run, request.POST.get("order", ""))
            locks = board.locks(request.POST)
            return redirect("run-detail", start_from(run, settings, board.orders, locks).pk)
    context = {"run": run, "planned": Board.of(run).order(), **board.page(locks)}
    return render(request, "plans/board.html", context)


def _order(request: HttpRequest, run: Run) -> list[str]:
    if not run.solved:
        raise InputError("This run has no tour yet.")
    ids = {str(number): key for number, key in enumerate(run.order(), 1)}
    numbers = [number for number in request.POST.get("order", "").split(",") if number]
    if sorted(numbers) != sorted(ids):
        raise InputError("The order must name every stop of the tour once.")
    return [ids[number] for number in numbers]


def _change(run: Run, tour: TourJson, broken: list[str]) -> dict[str, Any]:
    before = run.tours[0]
    longer, later = tour["minutes"] - before["minutes"], tour["late_minutes"] - before["late_minutes"]
    return {
        "moved": [stop["id"] for stop in tour["stops"]] != [stop["id"] for stop in before["stops"]],
        "back_at": tour["stops"][-1]["departure_minutes"],
        "longer": round(longer, 2),
        "difference": abs(longer),
        "late_minutes": round(tour["late_minutes"], 6),
        "later": round(later, 6),
        "late_before": before["late_minutes"],
        "broken": broken,
    }
