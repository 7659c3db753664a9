"""What a method shows of its own work."""

from statistics import mean
from typing import Any

from routing.charts import Axis, Series, chart
from routing.formats.results.tour_json import customer_stops
from routing.maps.tours import stop_label
from routing.models import Run

_COMPUTING = Axis("Seconds of computing", from_zero=True)


def charts_of(run: Run) -> dict[str, Any]:
    return _progress(run) | _speeds(run) | _predictions(run)


def _progress(run: Run) -> dict[str, Any]:
    if not run.improvements:
        return {}
    seconds, minutes, late = zip(*run.improvements, strict=True)

    def steps(title: str, values: tuple[float, ...]) -> str:
        points = [*zip(seconds, values, strict=True), (max(run.seconds or 0, seconds[-1]), values[-1])]
        return chart("The search's progress", [Series("Best so far", points, "step")], _COMPUTING, Axis(title))

    return {
        "progress": steps("All tours (min)" if run.is_fleet else "Tour time (min)", minutes),
        "lateness": steps("Lateness (min)", late) if any(late) else "",
    }


def _speeds(run: Run) -> dict[str, Any]:
    speeds = run.details.get("speeds")
    if not speeds or not speeds["times"]:
        return {}
    points = list(zip(speeds["times"], speeds["values"], strict=True))
    points.append((max(run.back_at or 0, points[-1][0]), points[-1][1]))
    series = [Series("Fitted speed", points, "step")]
    return {"speeds": chart("The fitted speeds", series, Axis("Time of day", clock=True), Axis("Speed (no unit)"))}


def _predictions(run: Run) -> dict[str, Any]:
    predicted = run.details.get("predicted", {})
    stops = [stop for tour in run.tours for stop in customer_stops(tour) if stop["id"] in predicted]
    if not stops:
        return {}
    points = [(stop["arrival_minutes"], predicted[stop["id"]][0]) for stop in stops]
    series = [
        Series("Stops", points, "scatter", [stop_label(stop) for stop in stops]),
        Series("A perfect prediction", [(actual, actual) for actual, _ in (points[0], points[-1])]),
    ]
    axes = Axis("Actual arrival", clock=True), Axis("Predicted arrival", clock=True)
    return {
        "predictions": chart("Predicted against actual arrivals", series, *axes),
        "mean_error": mean(abs(actual - eta) for actual, eta in points),
    }
