from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render

from routing.access import throttle
from routing.access.origin import client_address


def login(request: HttpRequest) -> HttpResponseBase:
    if not settings.SIGN_IN:
        return redirect("/")
    name = request.POST.get("username", "")
    if request.method not in ("GET", "HEAD") and not throttle.admit(name, client_address(request)):
        seconds = int(throttle.WINDOW.total_seconds())
        response = render(request, "access/login.html", {"blocked_minutes": seconds // 60}, status=429)
        response["Retry-After"] = seconds
        return response
    context = {"no_accounts": not User.objects.exists()}
    answer = LoginView.as_view(template_name="access/login.html", extra_context=context)(request)
    if request.method == "POST" and answer.status_code == 302:
        throttle.forgive(name)
        request.session.clear_expired()
    return answer
