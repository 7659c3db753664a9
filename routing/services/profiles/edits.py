"""Editing a profile. With the `version` that the editor saw, another's edit since then is a conflict."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import transaction

from routing.engine.errors import InputError
from routing.models import Profile, Traffic
from routing.services.names import clean_name
from routing.services.profiles import versions as profiles
from routing.traffic.checks import digest


class ProfileConflictError(InputError):
    def __init__(self, what: str) -> None:
        super().__init__(f"Someone else has changed {what} in the meantime, so nothing was saved.")


def version_of(profile: Profile) -> str:
    """Changes whenever its name, days or travel times do."""
    return digest(profile.name, profile.weekdays, str(profile.traffic_id))[:16]


@contextmanager
def editing(profile: Profile, version: str | None = None) -> Iterator[None]:
    """Brings the profile up to date, and holds it against other edits."""
    with transaction.atomic():
        held = Profile.objects.select_for_update(no_key=True)
        profile.refresh_from_db(fields=["name", "weekdays", "traffic"], from_queryset=held)
        if version is not None and version != version_of(profile):
            raise ProfileConflictError(f"the profile {profile.name}")
        yield


def change_profile(
    profile: Profile,
    name: str | None = None,
    weekdays: Sequence[int] | None = None,
    fill: bool | None = None,
    settings: dict[str, Any] | None = None,
    version: str | None = None,
) -> None:
    """Changes what is given. `settings` are all the speeds of an estimate or of roads."""
    with editing(profile, version):
        if name is not None:
            profile.name = clean_name(name)
        if weekdays is not None:
            profile.weekdays = profiles.clean_weekdays(weekdays)
        profile.save(update_fields=["name", "weekdays"])
        if fill is not None:
            profiles.set_fill(profile, fill)
        if settings is not None and profiles.ready_traffic(profile).kind != Traffic.Kind.ESTIMATE:
            profiles.set_road_speeds(profile, settings)
        elif settings is not None and settings != profiles.ready_traffic(profile).settings:
            profiles.set_estimate(profile, settings)


def remove_measured_speeds(profile: Profile, version: str | None = None) -> None:
    with editing(profile, version):
        profiles.set_measured_speeds(profile, None)
