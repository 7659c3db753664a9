"""From an uploaded table or speeds file to a profile."""

from collections.abc import Callable

from routing.engine.errors import InputError
from routing.formats.options import ReadOptions
from routing.formats.speeds import read_speeds
from routing.formats.travel_table import read_travel_table
from routing.models import Profile, Upload
from routing.services import profiles
from routing.services.drafts import SPEEDS


def read_for_profile(draft: Upload) -> tuple[Callable[[], Profile], list[str]]:
    """What stores the file, so that reading holds no lock, and the warnings that the profile does not keep."""
    city, details, options = draft.city, draft.details, ReadOptions.from_json(draft.options)
    assert city is not None
    if draft.purpose == SPEEDS:
        speeds, warnings = read_speeds(bytes(draft.data), draft.filename, options)

        def store_speeds() -> Profile:
            profiles.set_measured_speeds(profile := _profile(draft), speeds)
            return profile

        return store_speeds, warnings
    table, warnings = read_travel_table(bytes(draft.data), draft.filename, options, city.places())

    def store_table() -> Profile:
        if "profile" not in details:
            name, weekdays = details["name"], details["weekdays"]
            return profiles.create_table_profile(city, name, table, warnings, weekdays, details["fill"])
        profile = _profile(draft)
        profiles.set_table(profile, table, warnings, profiles.ready_traffic(profile).settings["fill"])
        return profile

    return store_table, []


def _profile(draft: Upload) -> Profile:
    profile = Profile.objects.filter(pk=draft.details["profile"]).first()
    if profile is None:
        raise InputError("The profile that this file was for has been deleted.")
    return profile
