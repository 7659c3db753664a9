from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from routing.models import Run
from routing.services.day.gate import choose
from routing.views.kinds import next_page
from routing.views.problems import errors_as_messages


@require_POST
def choose_plan(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(Run.objects.light(), pk=pk)
    with errors_as_messages(request):
        choose(run)
        messages.success(request, "Drivers now get this plan. Their links follow; replace any printed sheets.")
    return redirect(next_page(request, reverse("run-detail", args=[pk])))
