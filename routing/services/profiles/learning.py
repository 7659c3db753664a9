"""From what was driven to offers: a correction of a profile's travel times, and sites' usual service times."""

from collections.abc import Collection
from typing import NamedTuple

from django.db import transaction
from django.db.models import Sum

from routing.engine.errors import InputError
from routing.engine.progress import Progress, part_of
from routing.jobs import Done, submit
from routing.models import City, Job, Lesson, Profile, Traffic
from routing.services.profiles.driven import driven_legs, visits_in
from routing.services.profiles.edits import editing
from routing.services.profiles.sources import source_for
from routing.services.profiles.versions import ready_traffic, set_correction
from routing.traffic.learned.correction import FEWEST_LEGS
from routing.traffic.learned.legs import TimedLegs, time_legs, why_untimed
from routing.traffic.learned.service_times import UsualService, usual_services
from routing.traffic.learned.source import uncorrected
from routing.traffic.learned.stored import correction_to_json

# Few enough for roads to answer within a request.
SAMPLE = 200
_SAMPLED_FROM = 5000


class Sample(NamedTuple):
    timed: TimedLegs
    """With the profile's present travel times."""
    untimed: str
    """Why the first leg that cannot be timed cannot, if there is one."""


def leg_count(profile: Profile) -> int:
    return profile.driven_logs.aggregate(count=Sum("leg_count"))["count"] or 0


def sample_of_driven(profile: Profile) -> Sample:
    """Spread over the latest legs."""
    source, legs = source_for(ready_traffic(profile)), driven_legs(profile, _SAMPLED_FROM)
    if len(legs) > SAMPLE:
        legs = [legs[k * len(legs) // SAMPLE] for k in range(SAMPLE)]
    timed = time_legs(source, legs)
    first = next((leg for leg, timeable in zip(legs, timed.predicted >= 0, strict=True) if not timeable), None)
    return Sample(timed, why_untimed(source, first) if first else "")


def current_lesson(profile: Profile) -> Lesson | None:
    """A lesson for an earlier version of the profile offers nothing."""
    return Lesson.objects.filter(profile=profile, traffic=profile.traffic).select_related("job").first()


def start_learning(profile: Profile) -> Lesson:
    """A second click leaves the first one's job at work."""
    with editing(profile):
        if (lesson := current_lesson(profile)) and lesson.job and lesson.job.active:
            return lesson
        if (count := leg_count(profile)) < FEWEST_LEGS:
            raise InputError(f"Learning needs at least {FEWEST_LEGS} driven legs, and {profile.name} has {count}.")
        Lesson.objects.filter(profile=profile).delete()
        lesson = Lesson.objects.create(profile=profile, traffic=ready_traffic(profile))
        title = f"Learning from the driven legs of {profile.name}"
        lesson.job = submit("learn", title, {"lesson": lesson.pk}, background=True)
        lesson.save(update_fields=["job"])
        return lesson


def perform_learning(job: Job, progress: Progress) -> Done:
    from routing.traffic.learned.learning import learn

    lesson = Lesson.objects.select_related("profile", "traffic").get(pk=job.payload["lesson"])
    source, legs = uncorrected(source_for(lesson.traffic)), driven_legs(lesson.profile)
    timed = time_legs(source, legs, part_of(progress, 0, 0.7))
    learned = learn(timed, source.fingerprint, part_of(progress, 0.7, 1))
    correction = correction_to_json(learned.correction) if learned.correction.changes_times else None
    verdict = f"{learned.verdict} It rests on {learned.correction.legs:,} of {len(legs):,} legs"
    verdict += (
        f", with {len(learned.odd):,} set aside as odd, such as a forgotten tap or a long stop." if learned.odd else "."
    )
    if correction and correction == lesson.traffic.correction:
        verdict, correction = "These legs give the correction that is in use already.", None
    return Done(lambda: Lesson.objects.filter(pk=lesson.pk).update(verdict=verdict, correction=correction))


def accept_correction(profile: Profile, lesson_id: int) -> Traffic:
    """Makes a new version of the profile, with the correction that this lesson offers."""
    with editing(profile):
        lesson = current_lesson(profile)
        if lesson is None or lesson.pk != lesson_id or not lesson.correction:
            raise InputError("That correction is not on offer any more: the profile has changed or has learned again.")
        set_correction(profile, lesson.correction)
        lesson.delete()
        return ready_traffic(profile)


def remove_correction(profile: Profile, version: str | None = None) -> None:
    with editing(profile, version):
        set_correction(profile, None)


def offered_services(city: City) -> list[UsualService]:
    return usual_services(visits_in(city), city.places())


@transaction.atomic
def accept_services(city: City, sites: Collection[str]) -> list[UsualService]:
    """Gives those of these sites that are on offer their usual service time. Saved lists keep theirs."""
    accepted = [offer for offer in offered_services(city) if offer.site in sites]
    for offer in accepted:
        city.sites.filter(key=offer.site).update(service_minutes=offer.minutes)
    return accepted
