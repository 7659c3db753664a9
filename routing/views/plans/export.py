from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe

from routing.access.customer import origin_of_links
from routing.models import Run
from routing.responses import attachment
from routing.services.plans.downloads import KINDS, run_download
from routing.views.problems import errors_as_messages


@require_safe
def export_run(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    with errors_as_messages(request):
        run, vehicle = get_object_or_404(Run, pk=pk), request.GET.get("vehicle", "")
        return attachment(run_download(run, kind, vehicle, origin_of_links(request)))
    return redirect("run-detail", pk)
