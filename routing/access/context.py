from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from routing.jobs import workers_alive


def access(request: HttpRequest) -> dict[str, Any]:
    return {
        "sign_in": settings.SIGN_IN,
        "can_write": getattr(request, "can_write", False),
        "workers_alive": SimpleLazyObject(workers_alive),
    }
