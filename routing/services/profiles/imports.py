"""From an uploaded table, speeds or legs to a profile. A small file is read at once, and a large one by a job."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import IO, Any

from django.core.files import File
from django.db import transaction
from django.urls import reverse

from routing.engine.errors import InputError
from routing.engine.progress import Progress, part_of, quiet
from routing.formats.findings import FileError, Finding
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.tables.distance_table import add_distances
from routing.formats.tables.speeds import read_speeds
from routing.formats.tables.stored_table import table_from_bytes
from routing.formats.tables.travel_table import TableReading, read_table
from routing.jobs import Done, submit, wait_for
from routing.models import Blob, City, Job, Profile, Traffic, Upload
from routing.services import drafts
from routing.services.names import clean_name
from routing.services.profiles import versions as profiles
from routing.services.profiles.driven import read_driven_file


def read_for_profile(draft: Upload, progress: Progress = quiet) -> tuple[Callable[[], Profile], list[str]]:
    """What stores the file, so that reading holds no lock, and the warnings that the profile does not keep."""
    city, details, options = draft.city, draft.details, ReadOptions.from_json(draft.options)
    assert city is not None
    if draft.purpose == drafts.LEGS:
        return read_driven_file(_profile(draft), draft.content(), draft.filename, options)
    if draft.purpose == drafts.SPEEDS:
        speeds, warnings = read_speeds(draft.content(), draft.filename, options, progress)

        def store_speeds() -> Profile:
            profiles.set_measured_speeds(profile := _profile(draft), speeds)
            return profile

        return store_speeds, warnings
    if details.get("distances"):
        table, warnings, columns = _with_distances(draft, options, city)
    else:
        table, warnings, columns = read_table(draft.content(), draft.filename, options, city.places(), progress)

    def store_table() -> Profile:
        if "profile" not in details:
            name, weekdays = details["name"], details["weekdays"]
            return profiles.create_table_profile(city, name, table, warnings, weekdays, details["fill"], columns)
        profile = _profile(draft)
        profiles.set_table(profile, table, warnings, profiles.ready_traffic(profile).settings["fill"], columns)
        return profile

    return store_table, []


def receive(draft: Upload, file: IO[bytes], in_job: bool = False) -> Upload:
    """Gives a new draft its file. A large one is stored and gets a job; a small one stays in memory."""
    if "name" in draft.details:
        # Now, and not after minutes of reading.
        clean_name(draft.details["name"])
        profiles.clean_weekdays(draft.details["weekdays"])
    if in_job or drafts.is_large(file):
        start_reading(drafts.store(draft, file))
    else:
        draft.data = file.read()
    return draft


def receive_roads(
    city: City,
    name: str,
    weekdays: Sequence[int],
    settings: dict[str, Any] | None,
    extract: File,
    speeds: File | None = None,
    options: ReadOptions = NO_OPTIONS,
) -> Profile:
    """A roads profile from uploaded files. A small speeds file that is at fault raises `FileError` at once."""
    from routing.traffic.roads import MAX_EXTRACT_BYTES

    if extract.size > MAX_EXTRACT_BYTES:
        limit = MAX_EXTRACT_BYTES // 10**6
        raise InputError(f"{extract.name} is larger than the limit of {limit:,} MB. Cut it down to the city.")
    measured, unread = None, None
    warnings: list[str] = []
    if speeds and drafts.is_large(speeds):
        unread = profiles.UnreadSpeeds(speeds, str(speeds.name), options)
    elif speeds:
        measured, warnings = read_speeds(speeds.read(), str(speeds.name), options)
    return profiles.create_roads_profile(
        city, name, extract, str(extract.name), weekdays, measured, settings, warnings, unread
    )


@transaction.atomic
def start_reading(draft: Upload) -> None:
    """Has a job read a stored draft, with the answers so far. A second click leaves the first one's job at work."""
    row = Upload.objects.filter(pk=draft.pk, outcome="")
    for earlier in row.select_for_update().values_list("job", flat=True):
        if Job.objects.filter(pk=earlier, state__in=Job.ACTIVE).exists():
            return
        Job.objects.filter(pk=earlier).delete()
        draft.details["findings"] = []
        draft.job = submit("read-file", f"Reading {draft.filename}", {"upload": draft.pk}, background=True)
        row.update(job=draft.job, options=draft.options, details=draft.details)


def read_file(job: Job, progress: Progress) -> Done:
    """Leaves in the draft's details either `findings` to settle, or the `imported` profile and its `warnings`."""
    draft = Upload.objects.get(pk=job.payload["upload"])
    progress(0, "Opening the file")
    try:
        store, warnings = read_for_profile(draft, part_of(progress, 0, 0.95))
    except FileError as error:
        note_findings(draft, error)
        return Done(lambda: drafts.keep(draft))
    progress(0.95, "Saving")

    def save() -> str:
        draft.details |= {"imported": store().pk, "warnings": warnings}
        drafts.keep(draft)
        return reverse("profile-detail", args=[draft.details["imported"]])

    return Done(lambda: drafts.save_once(draft, save))


def note_findings(draft: Upload, error: FileError) -> None:
    draft.details["findings"] = [asdict(finding) for finding in error.findings]


def import_now(draft: Upload) -> tuple[Profile, list[str]]:
    """For a caller that cannot be asked: the profile and the warnings, or `FileError`. Waits for the draft's job."""
    if draft.job is None:
        store, warnings = read_for_profile(draft)
        return store(), warnings
    wait_for(draft.job)
    row = Upload.objects.filter(pk=draft.pk)
    ended = row.values("details", "job__error").first() or {"details": {}, "job__error": ""}
    row.delete()
    details = ended["details"]
    if profile := Profile.objects.filter(pk=details.get("imported")).first():
        return profile, details["warnings"]
    if found := details.get("findings"):
        findings = [Finding.from_json(each) for each in found]
        raise FileError(findings, draft.filename)
    raise InputError(ended["job__error"] or f"Reading {draft.filename} was cancelled.")


def _with_distances(draft: Upload, options: ReadOptions, city: City) -> TableReading:
    """The profile's table, with the distances of the draft's file."""
    traffic = profiles.current_of_kind(_profile(draft), Traffic.Kind.TABLE)
    stored = table_from_bytes(Blob.objects.get(id=traffic.data_id or 0).content())
    table, warnings = add_distances(stored, draft.content(), draft.filename, options, city.places())
    return TableReading(table, warnings, traffic.summary.get("columns", ""))


def _profile(draft: Upload) -> Profile:
    profile = Profile.objects.filter(pk=draft.details["profile"]).first()
    if profile is None:
        raise InputError("The profile that this file was for has been deleted.")
    return profile
