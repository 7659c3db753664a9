"""A profile's driven legs, and what is learned from them."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, File, Form, Router, Schema, Status, UploadedFile
from ninja.errors import HttpError

from routing.api.common import Body, JobOut, OptionsIn, TrafficOut, checked_name, find, read_options
from routing.formats.limits import LIST_LIMITS
from routing.models import City, DrivenLog, Lesson, Profile, Upload
from routing.services.drafts import LEGS
from routing.services.profiles import learning
from routing.services.profiles.imports import import_now, receive
from routing.traffic.learned.accuracy import Accuracy, accuracy, accuracy_by_hour
from routing.traffic.learned.service_times import UsualService

router = Router(tags=["Learning"])


class LegsIn(Schema):
    options: OptionsIn = ""


class LogOut(Schema):
    id: int
    filename: str = Field(description="Empty for the ticks of one van's day.")
    leg_count: int


class AddedOut(Schema):
    leg_count: int = Field(description="That the profile now has.")
    warnings: list[str]


class CheckOut(Schema):
    overall: Accuracy | None
    by_hour: dict[int, Accuracy]
    untimed: str = Field(description="Why the first leg that cannot be timed cannot.")


class LessonOut(Schema):
    id: int
    job: JobOut | None
    verdict: str
    offered: bool = Field(description="Whether there is a correction to accept.")

    @staticmethod
    def resolve_offered(lesson: Lesson) -> bool:
        return bool(lesson.correction)


class AcceptIn(Body):
    lesson: int


class AcceptedSitesIn(Body):
    sites: list[str]


@router.get("/profiles/{int:pk}/driven", response=list[LogOut])
def list_driven(request: HttpRequest, pk: int) -> QuerySet[DrivenLog]:
    return find(Profile, pk).driven_logs.defer("legs", "visits")


@router.post("/profiles/{int:pk}/driven", response={201: AddedOut})
def add_driven(request: HttpRequest, pk: int, file: File[UploadedFile], form: Form[LegsIn]) -> Status:
    """A file of driven legs. The same file sent twice counts once."""
    name, options = checked_name(file, LIST_LIMITS.file_bytes), read_options(form.options).to_json()
    draft = Upload(city=find(Profile, pk).city, purpose=LEGS, filename=name, options=options, details={"profile": pk})
    profile, warnings = import_now(receive(draft, file))
    return Status(201, {"leg_count": learning.leg_count(profile), "warnings": warnings})


@router.delete("/profiles/{int:pk}/driven/{int:log}", response={204: None})
def remove_driven(request: HttpRequest, pk: int, log: int) -> None:
    find(find(Profile, pk).driven_logs.all(), log).delete()


@router.get("/profiles/{int:pk}/check", response=CheckOut)
def check(request: HttpRequest, pk: int) -> dict[str, Any]:
    """How far the profile's travel times are from a sample of its latest driven legs."""
    timed, untimed = learning.sample_of_driven(find(Profile, pk))
    return {"overall": accuracy(timed), "by_hour": accuracy_by_hour(timed), "untimed": untimed}


@router.post("/profiles/{int:pk}/lesson", response={202: LessonOut})
def learn(request: HttpRequest, pk: int) -> Status:
    """Starts learning. Poll the lesson until its job is done."""
    return Status(202, learning.start_learning(find(Profile, pk)))


@router.get("/profiles/{int:pk}/lesson", response=LessonOut)
def get_lesson(request: HttpRequest, pk: int) -> Lesson:
    if lesson := learning.current_lesson(find(Profile, pk)):
        return lesson
    raise HttpError(404, "Nothing has been learned since the profile last changed.")


@router.post("/profiles/{int:pk}/correction", response={201: TrafficOut})
def accept_correction(request: HttpRequest, pk: int, body: AcceptIn) -> Status:
    """Makes a new version of the profile, with the correction that the lesson offers."""
    return Status(201, learning.accept_correction(find(Profile, pk), body.lesson))


@router.delete("/profiles/{int:pk}/correction", response={204: None})
def remove_correction(request: HttpRequest, pk: int, version: str | None = None) -> None:
    learning.remove_correction(find(Profile, pk), version)


@router.get("/cities/{int:pk}/service-times", response=list[UsualService])
def offered_services(request: HttpRequest, pk: int) -> list[UsualService]:
    """The sites whose visits usually take another time than is planned."""
    return learning.offered_services(find(City, pk))


@router.post("/cities/{int:pk}/service-times", response=list[UsualService])
def accept_services(request: HttpRequest, pk: int, body: AcceptedSitesIn) -> list[UsualService]:
    """Gives these sites their usual service time, and answers with those that were on offer."""
    return learning.accept_services(find(City, pk), body.sites)
