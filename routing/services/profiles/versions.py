"""Creating and changing profiles. A change makes a new version, so earlier runs keep theirs."""

import json
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from django.db import transaction
from django.utils import timezone

from routing.engine.errors import InputError
from routing.engine.model.travel_table import TravelTable
from routing.engine.model.way_speeds import WaySpeeds
from routing.engine.progress import Progress, part_of
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.tables.speeds import read_speeds
from routing.formats.tables.stored_table import table_to_bytes
from routing.jobs import Done, submit
from routing.models import Blob, City, Job, Profile, Traffic
from routing.models.piece import Content
from routing.models.places import places_to_json
from routing.services.cities.address_books import read_addresses
from routing.services.names import check_text, clean_name
from routing.services.profiles.sources import build_source
from routing.traffic.estimate import EstimateSettings
from routing.traffic.table import table_warnings

_CORRECTION_DROPPED = (
    "The correction was for the earlier travel times, so it no longer applies. Learn again from the driven legs."
)
_SCALING_DROPPED = (
    "The scaling was for the earlier travel times, so it no longer applies. Compare the known trips again."
)
KNOWN_TRIPS = "known_trips"
"""The key under which a correction that is a scaling keeps its trips."""


class UnreadSpeeds(NamedTuple):
    """A file of measured speeds that is left for the job to read."""

    file: Content
    filename: str
    options: ReadOptions = NO_OPTIONS


@transaction.atomic
def create_estimate_profile(
    city: City, name: str, weekdays: Sequence[int] = (), settings: dict[str, Any] | None = None
) -> Profile:
    profile = new_profile(city, name, weekdays)
    set_estimate(profile, EstimateSettings().to_json() if settings is None else settings)
    return profile


@transaction.atomic
def create_table_profile(
    city: City,
    name: str,
    table: TravelTable,
    warnings: Sequence[str] = (),
    weekdays: Sequence[int] = (),
    fill: bool = False,
    columns: str = "",
) -> Profile:
    profile = new_profile(city, name, weekdays)
    set_table(profile, table, warnings, fill, columns)
    return profile


@transaction.atomic
def create_roads_profile(
    city: City,
    name: str,
    extract: Content,
    filename: str,
    weekdays: Sequence[int] = (),
    measured: WaySpeeds | None = None,
    speeds: dict[str, Any] | None = None,
    warnings: Sequence[str] = (),
    unread_speeds: UnreadSpeeds | None = None,
) -> Profile:
    """The profile has no traffic until its job has built the network."""
    from routing.traffic.roads import RoadSpeeds

    profile = new_profile(city, name, weekdays)
    payload = {
        "profile": profile.pk,
        "speeds": (RoadSpeeds() if speeds is None else RoadSpeeds.from_json(speeds)).to_json(),
        "extract": store_blob(profile, extract).pk,
        "filename": filename,
        "warnings": list(warnings),
        "measured": _store_speeds(profile, measured),
    }
    if unread_speeds:
        file, speeds_name, options = unread_speeds
        payload["unread_speeds"] = [store_blob(profile, file).pk, speeds_name, options.to_json()]
    profile.job = submit("import-roads", f"Importing roads for {profile.name}", payload, background=True)
    profile.save(update_fields=["job"])
    return profile


def import_roads(job: Job, progress: Progress) -> Done:
    from routing.traffic.roads import build_network

    profile = Profile.objects.get(pk=job.payload["profile"])
    uploaded, measured, warnings = [job.payload["extract"]], None, job.payload["warnings"]
    if "unread_speeds" in job.payload:
        blob, name, options = job.payload["unread_speeds"]
        uploaded.append(blob)
        reading, progress = part_of(progress, 0, 0.3), part_of(progress, 0.3, 1)
        content = Blob.objects.get(pk=blob).content()
        measured, warnings = read_speeds(content, name, ReadOptions.from_json(options), reading)
    with TemporaryDirectory() as folder:
        path = Path(folder, "uploaded-file")
        with path.open("wb") as file:
            file.writelines(Blob.objects.get(pk=job.payload["extract"]).stream())
        try:
            network = build_network(path, part_of(progress, 0, 0.7))
        except InputError as error:
            name = job.payload["filename"]
            raise InputError(f"{name}: {str(error).replace(str(path), name)}") from error
        store_addresses = read_addresses(path, part_of(progress, 0.7, 1))
    stored = network.to_bytes()

    def store() -> None:
        add_version(
            profile,
            Traffic.Kind.ROADS,
            job.payload["speeds"],
            data_id=store_blob(profile, stored).pk,
            measured_id=job.payload["measured"] or _store_speeds(profile, measured),
            summary=network.summary(),
            warnings=warnings,
        )
        store_addresses(profile)
        Blob.objects.filter(pk__in=uploaded).delete()

    return Done(store)


def set_estimate(profile: Profile, settings: dict[str, Any], area_ids: Sequence[str] = ()) -> None:
    """Without `area_ids`, the areas keep theirs if they are as they were."""
    check_text(settings, "A setting")
    settings, summary = EstimateSettings.from_json(settings).to_json(), {"area_ids": list(area_ids)} if area_ids else {}
    if not area_ids and profile.traffic and profile.traffic.settings.get("areas") == settings["areas"]:
        summary = profile.traffic.summary
    add_version(profile, Traffic.Kind.ESTIMATE, settings, summary=summary)


@transaction.atomic
def set_table(
    profile: Profile, table: TravelTable, warnings: Sequence[str] = (), fill: bool = False, columns: str = ""
) -> None:
    """`columns` says which of the file's columns were used."""
    missing = int((~table.times.known).sum())
    add_version(
        profile,
        Traffic.Kind.TABLE,
        _table_settings(profile, fill),
        data_id=store_blob(profile, table_to_bytes(table)).pk,
        summary={"sites": len(table.ids), "missing_pairs": missing, "horizon": table.times.horizon, "columns": columns},
        warnings=[*warnings, *table_warnings(table)],
    )


def set_fill(profile: Profile, fill: bool) -> None:
    """Whether legs that the profile's table lacks are estimated."""
    traffic = current_of_kind(profile, Traffic.Kind.TABLE)
    _revise(profile, traffic, _table_settings(profile, fill), None)


def set_road_speeds(profile: Profile, speeds: dict[str, Any]) -> None:
    from routing.traffic.roads import RoadSpeeds

    traffic = current_of_kind(profile, Traffic.Kind.ROADS)
    _revise(profile, traffic, RoadSpeeds.from_json(speeds, knows_signals(traffic)).to_json(), traffic.measured_id)


def knows_signals(traffic: Traffic) -> bool:
    """False for roads that were imported before signals were read."""
    return "signals" in traffic.summary


@transaction.atomic
def set_measured_speeds(profile: Profile, measured: WaySpeeds | None) -> None:
    traffic = current_of_kind(profile, Traffic.Kind.ROADS)
    _revise(profile, traffic, traffic.settings, _store_speeds(profile, measured))


def set_correction(profile: Profile, correction: dict[str, Any] | None) -> None:
    traffic = ready_traffic(profile)
    if correction != traffic.correction:
        kept = _kept(traffic) | {"measured_id": traffic.measured_id}
        add_version(profile, traffic.kind, traffic.settings, correction=correction, **kept)


def profile_on(city: City, day: date) -> Profile:
    ready = city.profiles.filter(traffic__isnull=False).select_related("traffic")
    if not ready:
        raise InputError(f"{city.name} has no profile. Add one to get travel times.")
    return preferred_profile(ready, day)


def preferred_profile(ready: Iterable[Profile], day: date) -> Profile:
    """The profile for that weekday; else one for any day; measured before estimated; the newest of equals."""

    def preference(profile: Profile) -> tuple[bool, bool, bool, int]:
        estimate = ready_traffic(profile).kind == Traffic.Kind.ESTIMATE
        return day.weekday() in profile.weekdays, not profile.weekdays, not estimate, profile.pk

    return max(ready, key=preference)


def todays_profile(city: City) -> Profile | None:
    return profile_on(city, timezone.localdate()) if city.profiles.filter(traffic__isnull=False).exists() else None


def ready_traffic(profile: Profile) -> Traffic:
    if profile.traffic is None:
        raise InputError(f"The profile {profile.name} has no travel times yet: its roads are not imported.")
    return profile.traffic


def clean_weekdays(weekdays: Sequence[int]) -> list[int]:
    if not set(weekdays) <= set(range(7)):
        raise InputError("Weekdays are numbers from 0 (Monday) to 6 (Sunday).")
    return sorted(set(weekdays))


def new_profile(city: City, name: str, weekdays: Sequence[int] = ()) -> Profile:
    return Profile.objects.create(city=city, name=clean_name(name), weekdays=clean_weekdays(weekdays))


@transaction.atomic
def store_blob(profile: Profile, content: Content) -> Blob:
    blob = Blob(profile=profile)
    blob.fill(content)
    return blob


@transaction.atomic
def add_version(profile: Profile, kind: str, settings: dict[str, Any], **fields: Any) -> None:
    traffic = Traffic(profile=profile, kind=kind, settings=settings, **fields)
    traffic.warnings = [
        warning for warning in traffic.warnings if warning not in (_CORRECTION_DROPPED, _SCALING_DROPPED)
    ]
    if "correction" not in fields and profile.traffic and profile.traffic.correction:
        traffic.warnings.append(_SCALING_DROPPED if KNOWN_TRIPS in profile.traffic.correction else _CORRECTION_DROPPED)
    source = build_source(traffic)
    traffic.label, traffic.modelled = source.label, source.modelled
    traffic.save()
    profile.traffic = traffic
    profile.save(update_fields=["traffic"])


def _revise(profile: Profile, traffic: Traffic, settings: dict[str, Any], measured_id: int | None) -> None:
    if (settings, measured_id) != (traffic.settings, traffic.measured_id):
        add_version(profile, traffic.kind, settings, measured_id=measured_id, **_kept(traffic))


def _kept(traffic: Traffic) -> dict[str, Any]:
    return {"data_id": traffic.data_id, "summary": traffic.summary, "warnings": traffic.warnings}


def current_of_kind(profile: Profile, kind: str) -> Traffic:
    traffic = ready_traffic(profile)
    if traffic.kind != kind:
        raise InputError(f"That setting is for {kind} profiles, and {profile.name} is not one.")
    return traffic


def _table_settings(profile: Profile, fill: bool) -> dict[str, Any]:
    # The estimate is calibrated on the sites' positions, so they are part of the version.
    sites = [place for place in profile.city.places() if place.located] if fill else []
    return {"fill": fill, "sites": places_to_json(sites)}


def _store_speeds(profile: Profile, measured: WaySpeeds | None) -> int | None:
    if not measured:
        return None
    data = json.dumps({way: dict(hours) for way, hours in measured.items()}).encode()
    return store_blob(profile, data).pk
