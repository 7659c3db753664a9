import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from ninja import Field, File, Form, Router, Schema, Status, UploadedFile
from ninja.pagination import paginate

from routing.api import customers, plans
from routing.api.addresses import GuessOut, guesses_out
from routing.api.common import Body, OptionsIn, Pages, draft_of, find, find_if_given
from routing.api.declared import ClockIn, ClockOut
from routing.engine.errors import InputError
from routing.engine.model.clock import DAY
from routing.engine.model.place import Place
from routing.formats.limits import LIST_LIMITS
from routing.formats.values.clock_cell import parse_clock
from routing.models import City, CustomerList, Profile
from routing.services.drafts import LIST, answer
from routing.services.lists import details as lists
from routing.services.lists.imports import accept, import_list
from routing.services.names import list_name
from routing.services.plans.chosen import PlanStatus, chosen_statuses
from routing.services.profiles.versions import ready_traffic
from routing.services.profiles.weekday_speeds import speeds_note

router = Router(tags=["Customer lists"])
router.add_router("", plans.router)
router.add_router("", customers.router)


class ListIn(Schema):
    name: str = Field(default="", description="Default: the file's name.")
    date: datetime.date | None = Field(default=None, description="Default: today.")
    start: str = Field(default="", description="A clock time. Default: the city's.")
    profile_id: int | None = Field(default=None, description="Default: picked by the date.")
    options: OptionsIn = ""
    depot: str = Field(default="", description="A row's id, an address or `lat,lon`. Default: the file's or city's.")
    service_minutes: float = Field(default=0, ge=0, le=DAY, description="At each stop, if the file has no such column.")


class ListChange(Body):
    name: str | None = None
    date: datetime.date | None = None
    start: ClockIn | None = None
    profile_id: int | None = Field(default=None, description="null lets the date pick it.")
    left_out: list[str] | None = Field(default=None, description="Ids of the customers not to plan.")


class ListSummary(Schema):
    id: int
    city_id: int
    name: str
    date: datetime.date
    start: ClockOut
    profile_id: int | None
    customer_count: int
    left_out: list[str]
    chosen_run_id: int | None = Field(default=None, validation_alias="choice.run_id")


class ListOut(ListSummary):
    places: list[customers.CustomerOut]
    warnings: list[str]
    plan: plans.PlanStatusOut | None = Field(description="The chosen plan, and what has changed since it was made.")
    speeds_note: str = Field(description="Says so if the profile is meant for other days than the list's.")
    guesses: list[GuessOut] = Field(description="The places whose position was guessed from their address.")
    columns_used: str = Field(description="Which of the file's columns were used as what, and which were not.")

    @staticmethod
    def resolve_guesses(customer_list: CustomerList) -> list[GuessOut]:
        return guesses_out(customer_list.places())

    @staticmethod
    def resolve_plan(customer_list: CustomerList) -> PlanStatus | None:
        return chosen_statuses([customer_list]).get(customer_list.pk)

    @staticmethod
    def resolve_speeds_note(customer_list: CustomerList) -> str:
        try:
            return speeds_note(customer_list.date, ready_traffic(lists.profile_for(customer_list)))
        except InputError:
            return ""

    @staticmethod
    def resolve_places(customer_list: CustomerList) -> list[Place]:
        return customer_list.places()

    @staticmethod
    def resolve_warnings(customer_list: CustomerList) -> list[str]:
        return lists.warnings_of(customer_list)


class ListUploaded(ListOut):
    planning_warnings: list[str] = Field(description="Customers without travel times, and windows out of reach.")


@router.get("/lists", response=list[ListSummary])
@paginate(Pages)
def list_lists(request: HttpRequest, city_id: int | None = None) -> QuerySet[CustomerList]:
    rows = CustomerList.objects.select_related("choice").defer("rows")
    return rows if city_id is None else rows.filter(city=find(City, city_id))


@router.post("/cities/{int:pk}/lists", response={201: ListUploaded})
def upload_list(request: HttpRequest, pk: int, file: File[UploadedFile], form: Form[ListIn]) -> Status:
    """All or nothing. A refusal has `findings`: every problem by row and column, with the options that settle it."""
    city = find(City, pk)
    if profile := find_if_given(Profile, form.profile_id):
        lists.check_belongs(city, profile)
        ready_traffic(profile)
    details = {
        "name": form.name or list_name(file.name or ""),
        "date": (form.date or timezone.localdate()).isoformat(),
        "start": parse_clock(form.start) if form.start else city.start,
        "profile": form.profile_id,
        "service_minutes": form.service_minutes,
    }
    draft = draft_of(city, LIST, file, form.options, LIST_LIMITS.file_bytes, **details)
    if form.depot:
        answer(draft, "depot", form.depot)
    found = accept(draft)
    with transaction.atomic():
        customer_list = import_list(found)
    trouble = [str(finding) for finding in found.findings if finding not in found.about_the_file]
    customer_list.planning_warnings = trouble  # type: ignore[attr-defined]
    return Status(201, customer_list)


@router.get("/lists/{int:pk}", response=ListOut)
def get_list(request: HttpRequest, pk: int) -> CustomerList:
    return find(CustomerList, pk)


@router.patch("/lists/{int:pk}", response=ListOut)
@transaction.atomic
def change_list(request: HttpRequest, pk: int, body: ListChange) -> CustomerList:
    """Earlier runs stay as they are."""
    customer_list = find(CustomerList.objects.select_for_update(no_key=True), pk)
    details = body.model_dump(include={"name", "date", "start"}, exclude_none=True)
    if body.start is not None:
        details["start"] = parse_clock(body.start)
    if "profile_id" in body.model_fields_set:
        details["profile"] = find_if_given(Profile, body.profile_id)
    lists.change_details(customer_list, **details)
    if body.left_out is not None:
        lists.leave_out(customer_list, body.left_out)
    return customer_list


@router.delete("/lists/{int:pk}", response={204: None})
def delete_list(request: HttpRequest, pk: int) -> None:
    """Its runs go with it."""
    find(CustomerList, pk).delete()
