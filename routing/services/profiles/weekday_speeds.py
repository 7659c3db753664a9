"""Saying so when a day is planned with speeds that are meant for other days."""

from datetime import date

from django.utils.dates import WEEKDAYS

from routing.models import Traffic
from routing.services.plans.changes import in_words
from routing.traffic.estimate import EstimateSettings

_SATURDAY = 5


def speeds_note(day: date, traffic: Traffic) -> str:
    """Empty if the profile is ticked for that day, or is for any day and this is a working one."""
    profile, weekday = traffic.profile, day.weekday()
    if weekday in profile.weekdays or (not profile.weekdays and weekday < _SATURDAY):
        return ""
    opening = f"This {WEEKDAYS[weekday]} takes the speeds of the profile {profile.name}"
    if profile.weekdays:
        return f"{opening}, which is for {in_words([f'{WEEKDAYS[number]}s' for number in profile.weekdays])}."
    if _has_working_days_speeds(traffic):
        return f"{opening}, which are a weekday's, with its rush hours."
    return f"{opening}, which is not marked as being for {WEEKDAYS[weekday]}s."


def _has_working_days_speeds(traffic: Traffic) -> bool:
    """Known only of the speeds that come with the program."""
    if traffic.kind == Traffic.Kind.ROADS:
        from routing.traffic.roads import RoadSpeeds

        speeds = RoadSpeeds.from_json(traffic.settings)
        return not traffic.measured_id and speeds == RoadSpeeds.preset("weekday", speeds.delays is not None)
    if traffic.kind == Traffic.Kind.ESTIMATE:
        return EstimateSettings.from_json(traffic.settings).kmh == EstimateSettings().kmh
    return traffic.kind == Traffic.Kind.DEMO
