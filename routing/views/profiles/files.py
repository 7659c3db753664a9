"""Travel-time tables and measured speeds: saved at once if they read cleanly, else kept as a draft with questions."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from routing.formats.findings import FileError
from routing.forms.inputs import errors_on, posted
from routing.forms.profile import LegsFileForm, SpeedsFileForm, TableUpdateForm
from routing.forms.upload import ReadingForm
from routing.models import Job, Profile, Traffic, Upload
from routing.services import drafts
from routing.services.profiles.imports import note_findings, read_for_profile, receive, start_reading
from routing.views.lists.uploads import gone

_FORMS = {drafts.TABLE: TableUpdateForm, drafts.SPEEDS: SpeedsFileForm, drafts.LEGS: LegsFileForm}


def replace_file(request: HttpRequest, pk: int) -> HttpResponse:
    """A table profile's table, or a roads profile's measured speeds."""
    profile = get_object_or_404(Profile, pk=pk)
    if profile.traffic is None or profile.traffic.kind not in (Traffic.Kind.TABLE, Traffic.Kind.ROADS):
        raise Http404("This profile takes no file.")
    return file_page(request, profile, drafts.TABLE if profile.traffic.kind == Traffic.Kind.TABLE else drafts.SPEEDS)


def file_page(request: HttpRequest, profile: Profile, purpose: str) -> HttpResponse:
    form = _FORMS[purpose](posted(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        draft = Upload(city=profile.city, purpose=purpose, filename=file.name, details={"profile": profile.pk})
        if form.cleaned_data.get("distances"):
            draft.details["distances"] = True
        with errors_on(form):
            return save_or_ask(request, receive(draft, file))
    page = "profiles/legs_file.html" if purpose == drafts.LEGS else "profiles/file.html"
    return render(request, page, {"profile": profile, "form": form, "is_table": purpose == drafts.TABLE})


def questions(request: HttpRequest, pk: int) -> HttpResponse:
    draft = drafts.for_profiles().filter(pk=pk).first()
    if draft is None:
        return gone(request)
    if draft.outcome:
        if draft.job:
            _announce(request, draft, draft.details["warnings"])
        return redirect(draft.outcome)
    if draft.job and draft.job.state != Job.State.DONE:
        return render(request, "lists/uploads/reading.html", {"draft": draft})
    asked = [finding["option"] for finding in draft.details.get("findings", []) if not finding["choices"]]
    form = ReadingForm(posted(request), draft.options, asked)
    if form.is_valid():
        with errors_on(form):
            form.apply_to(draft)
            if draft.job:
                start_reading(draft)
            return save_or_ask(request, draft)
    return render(request, "lists/uploads/questions.html", {"draft": draft, "form": form})


def save_or_ask(request: HttpRequest, draft: Upload) -> HttpResponse:
    """A small file is stored as a draft only if it has to wait."""
    if draft.job:
        return redirect("upload-questions", draft.pk)
    try:
        store, warnings = read_for_profile(draft)
    except FileError as error:
        note_findings(draft, error)
        if draft.pk:
            drafts.keep(draft)
        else:
            drafts.store(draft, draft.content())
        return redirect("upload-questions", draft.pk)

    def save() -> str:
        page = reverse("profile-detail", args=[store().pk])
        _announce(request, draft, warnings)
        return page

    return redirect(drafts.save_once(draft, save) if draft.pk else save())


def _announce(request: HttpRequest, draft: Upload, warnings: list[str]) -> None:
    messages.success(request, f"{draft.filename} is imported.")
    for warning in warnings:
        messages.warning(request, warning)
