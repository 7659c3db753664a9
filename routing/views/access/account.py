"""One's own password and tokens."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from routing.access.roles import role_of
from routing.access.tokens import issue_token
from routing.forms.access import PASSWORD_HELP, TokenForm
from routing.models.token import Token


def signed_in_user(request: HttpRequest) -> User:
    if not settings.SIGN_IN or not isinstance(request.user, User):
        raise Http404("This install has no sign-in, and so no accounts.")
    return request.user


@require_safe
def account(request: HttpRequest) -> HttpResponse:
    return _page(request) if settings.SIGN_IN else render(request, "access/open.html")


@require_POST
def change_password(request: HttpRequest) -> HttpResponse:
    form = PasswordChangeForm(signed_in_user(request), request.POST)
    if not form.is_valid():
        return _page(request, password_form=form)
    update_session_auth_hash(request, form.save())
    messages.success(request, "Your password is changed.")
    return redirect("account")


@require_POST
@never_cache
def create_token(request: HttpRequest) -> HttpResponse:
    form = TokenForm(request.POST)
    if not form.is_valid():
        return _page(request, token_form=form)
    # Shown in this response, not after a redirect: a message would put the secret in a cookie.
    return _page(request, secret=issue_token(signed_in_user(request), form.cleaned_data["name"]))


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(Token, pk=pk, user=signed_in_user(request))
    token.delete()
    messages.success(request, f"The token “{token.name}” is revoked.")
    return redirect("account")


def _page(
    request: HttpRequest,
    password_form: PasswordChangeForm | None = None,
    token_form: TokenForm | None = None,
    secret: str = "",
) -> HttpResponse:
    user = signed_in_user(request)
    password_form = password_form or PasswordChangeForm(user)
    password_form.fields["old_password"].widget.attrs["autofocus"] = False
    password_form.fields["new_password1"].help_text = PASSWORD_HELP
    password_form.fields["new_password2"].help_text = ""
    context = {
        "role": role_of(user),
        "tokens": Token.objects.filter(user=user),
        "secret": secret,
        "token_form": token_form or TokenForm(),
        "password_form": password_form,
    }
    return render(request, "access/account.html", context)
