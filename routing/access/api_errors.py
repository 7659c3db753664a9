"""Whatever goes wrong under /api/ is answered in JSON, also where Django answers before the API is reached."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse

_REASONS = {
    400: "The request could not be read. It is malformed, incomplete or too large.",
    404: "There is no such route. /api/docs lists them.",
    405: "This route does not take that method. The header Allow lists those that it takes.",
    500: "Something went wrong inside tdtsp. The server's log says what.",
}


def for_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def json_errors(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        status = response.status_code
        if status >= 400 and for_api(request) and "json" not in response.get("Content-Type", ""):
            response.content = JsonResponse({"detail": _REASONS.get(status, response.reason_phrase)}).content
            response["Content-Type"], response["Content-Length"] = "application/json", len(response.content)
        return response

    return middleware
