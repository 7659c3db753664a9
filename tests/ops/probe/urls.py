import json

from django.forms import model_to_dict
from django.http import JsonResponse
from django.urls import include, path
from django.views.decorators.csrf import csrf_exempt

from routing import jobs
from routing.jobs.broker import wake
from routing.models import Job

KEPT = []


@csrf_exempt
def submit(request):
    return JsonResponse({"id": jobs.submit(title="Probe", **json.loads(request.body)).pk})


@csrf_exempt
def job(request, pk, action):
    row = Job.objects.get(pk=pk)
    if action == "deliver-again":
        wake(row.queue, 5)
    elif action != "read":
        {"cancel": jobs.cancel, "retry": jobs.retry, "delete": Job.delete}[action](row)
    parts = list(Job.objects.filter(parent_id=pk).values("id", "state", "worker", "attempts", "message", "log"))
    return JsonResponse(model_to_dict(row) | {"parts": parts})


@csrf_exempt
def grow(request):
    KEPT.append(b"x" * 100 * 2**20)
    return JsonResponse({})


urlpatterns = [
    path("api/probe/grow", grow),
    path("api/probe", submit),
    path("api/probe/<int:pk>/<action>", job),
    path("", include("tdtsp_web.urls")),
]
