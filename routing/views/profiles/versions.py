"""What a profile's forms share. Each carries the version that it shows, so two tabs cannot undo each other unseen."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from routing.forms.inputs import errors_on
from routing.models import Profile, Traffic
from routing.services.profiles.edits import ProfileConflictError
from routing.services.profiles.versions import ready_traffic


class Seen:
    """The version that the editor saw, which `current` gives as it is now."""

    def __init__(self, request: HttpRequest, current: Callable[[], str], field: str = "version") -> None:
        self._current = current
        self.version = request.POST.get(field) or current()

    @contextmanager
    def saving(self, form: forms.BaseForm) -> Iterator[None]:
        """After a conflict the form keeps what was typed, and saving it again goes through."""
        with errors_on(form):
            try:
                yield
            except ProfileConflictError as error:
                form.add_error(None, f"{error} What you typed is below: save it again to put it in place of theirs.")
                self.version = self._current()


def profile_of_kind(pk: int, *kinds: str) -> tuple[Profile, Traffic]:
    profile = get_object_or_404(Profile.objects.select_related("city", "traffic"), pk=pk, traffic__kind__in=kinds)
    return profile, ready_traffic(profile)


def saved(request: HttpRequest, profile: Profile) -> HttpResponse:
    messages.success(request, "Saved. Earlier runs keep the travel times that they were planned on.")
    return redirect("profile-detail", profile.pk)
