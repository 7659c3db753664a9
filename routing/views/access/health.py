from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from routing.jobs.broker import broker_alive
from routing.jobs.liveness import live_workers
from routing.models.job import Job


@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """Open to anyone, so it gives no names or error texts."""
    try:
        slots, database = list(live_workers().values_list("queue", flat=True)), True
    except DatabaseError:
        slots, database = [], False
    broker = broker_alive()
    workers = {queue: slots.count(queue) for queue in Job.Queue.values}
    ok = database and broker and all(workers.values())
    report = {"ok": ok, "database": database, "broker": broker, "workers": workers}
    return JsonResponse(report, status=200 if ok else 503)
