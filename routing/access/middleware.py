"""Closed by default: a new route needs no decorator to be protected."""

from collections.abc import Callable

from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import DisallowedHost
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import Resolver404, resolve, reverse
from django.utils.http import urlencode
from django_htmx.http import HttpResponseClientRedirect

from routing.access import chunked
from routing.access.api_errors import for_api
from routing.access.driver import DRIVER_PATHS, IMAGE_PATH, driver_secret
from routing.access.origin import SAFE_METHODS, from_another_website, from_this_machine, lost_its_port
from routing.access.roles import Role, role_of
from routing.access.tokens import user_of_token
from routing.formats import images

PUBLIC = {"login", "health", "track"}
PUBLIC_BODY_BYTES = 20_000
# These change nothing but the account's own credentials, so a read-only account may use them.
OWN_CREDENTIALS = {"logout", "account", "account_password", "token_create", "token_revoke"}
ADMINISTRATION = {"accounts", "account_edit", "account_delete"}


class AccessMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if refusal := _refusal(request):
            return refusal
        if not chunked.is_chunked(request):
            return self.get_response(request)
        if not chunked.can_gather(request):
            return _plain(request, 411, "This server cannot read a body in chunks. Send it with a Content-Length.")
        try:
            body = chunked.gather(request, _most_bytes(request))
        except OSError:
            return _plain(request, 400, "The request's chunks are malformed or incomplete.")
        with body:
            return _too_large(request) or self.get_response(request)


def _refusal(request: HttpRequest) -> HttpResponse | None:
    try:
        request.get_host()
    except DisallowedHost:
        return _plain(request, 400, "This server does not answer to that host name. Add it to TDTSP_ALLOWED_HOSTS.")
    if from_another_website(request):
        advice = " If a proxy is in front, have it pass on the header Host with its port."
        return _plain(request, 403, "Requests made by other websites are refused." + advice * lost_its_port(request))
    if refusal := _too_large(request):
        return refusal
    if driver_secret(request) is not None and request.path_info not in DRIVER_PATHS:
        return _plain(request, 403, "A driver's link opens that van's day and nothing else.")
    if settings.SIGN_IN:
        return _refusal_by_account(request)
    if not from_this_machine(request):
        return _plain(
            request, 403, "Without sign-in, only this machine is served. Set TDTSP_ALLOWED_HOSTS to share it."
        )
    request.can_write = True  # type: ignore[attr-defined]
    return None


def _refusal_by_account(request: HttpRequest) -> HttpResponse | None:
    route = _route(request)
    if route in PUBLIC or driver_secret(request) is not None:
        return None
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        if (owner := user_of_token(secret.strip())) is None:
            return _plain(request, 401, "The token is unknown or has been revoked.")
        if route in OWN_CREDENTIALS | ADMINISTRATION:
            return _plain(request, 403, "A token cannot manage accounts or tokens.")
        request.user = owner
    if not isinstance(request.user, User):
        return _ask_to_sign_in(request)

    role = role_of(request.user)
    request.can_write = role != Role.READ_ONLY  # type: ignore[attr-defined]
    if route in ADMINISTRATION and role != Role.ADMIN:
        return _forbidden(request, "Only an administrator can manage accounts.")
    if role == Role.READ_ONLY and request.method not in SAFE_METHODS and route not in OWN_CREDENTIALS:
        return _forbidden(request, "This account is read-only.")
    return None


def _too_large(request: HttpRequest) -> HttpResponse | None:
    if _length(request) <= (limit := _most_bytes(request)):
        return None
    if request.path_info == IMAGE_PATH:
        return _plain(request, 413, f"The image is larger than the limit of {limit // 2**20} MB.")
    if limit == PUBLIC_BODY_BYTES:
        return _plain(request, 413, "The request is too large.")
    return _plain(request, 413, f"The upload is larger than the limit of {limit // 2**20} MB (TDTSP_UPLOAD_MB).")


def _most_bytes(request: HttpRequest) -> int:
    if request.path_info == IMAGE_PATH:
        return images.MOST_BYTES
    public = driver_secret(request) is not None or (settings.SIGN_IN and _route(request) in PUBLIC)
    return PUBLIC_BODY_BYTES if public else settings.DATA_UPLOAD_MAX_MEMORY_SIZE


def _length(request: HttpRequest) -> int:
    length = str(request.META.get("CONTENT_LENGTH", ""))
    return int(length) if length.isdecimal() else 0


def _route(request: HttpRequest) -> str | None:
    try:
        return resolve(request.path_info).view_name
    except Resolver404:
        return None


def _ask_to_sign_in(request: HttpRequest) -> HttpResponse:
    if "HX-Request" in request.headers:
        # A plain redirect would swap the log-in page into the fragment that asked.
        page = request.htmx.current_url_abs_path or "/"  # type: ignore[attr-defined]
        return HttpResponseClientRedirect(f"{reverse('login')}?{urlencode({'next': page})}", status=401)
    if for_api(request) and "text/html" not in request.headers.get("Accept", ""):
        return _plain(request, 401, "Send an API token in the header 'Authorization: Bearer TOKEN'.")
    return redirect_to_login(request.get_full_path())


def _forbidden(request: HttpRequest, reason: str) -> HttpResponse:
    if for_api(request):
        return _plain(request, 403, reason)
    return render(request, "access/forbidden.html", {"reason": reason}, status=403)


def _plain(request: HttpRequest, status: int, reason: str) -> HttpResponse:
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    if for_api(request):
        return JsonResponse({"detail": reason}, status=status, headers=headers)
    return HttpResponse(reason + "\n", "text/plain; charset=utf-8", status, headers=headers)
