"""Other people's accounts, for administrators."""

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from routing.access.roles import role_of
from routing.forms.access import AccountForm, NewAccountForm
from routing.forms.inputs import posted
from routing.views.access.account import signed_in_user


def accounts(request: HttpRequest) -> HttpResponse:
    signed_in_user(request)
    form = NewAccountForm(posted(request))
    if form.is_valid():
        messages.success(request, f"The account {form.save().username} is added.")
        return redirect("accounts")
    rows = [(user, role_of(user)) for user in User.objects.order_by("username").prefetch_related("groups")]
    return render(request, "access/accounts.html", {"rows": rows, "form": form})


def edit_account(request: HttpRequest, pk: int) -> HttpResponse:
    account = _another_account(request, pk)
    form = AccountForm(posted(request), account)
    if form.is_valid():
        form.save()
        messages.success(request, f"The account {account.username} is saved.")
        return redirect("accounts")
    return render(request, "access/account_edit.html", {"account": account, "form": form})


@require_POST
def delete_account(request: HttpRequest, pk: int) -> HttpResponse:
    account = _another_account(request, pk)
    account.delete()
    messages.success(request, f"The account {account.username} is deleted.")
    return redirect("accounts")


def _another_account(request: HttpRequest, pk: int) -> User:
    """Never one's own, so that the last administrator cannot be demoted or deleted."""
    return get_object_or_404(User.objects.exclude(pk=signed_in_user(request).pk), pk=pk)
