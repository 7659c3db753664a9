from typing import Any

from django import forms
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.db import transaction

from routing.access.roles import Role, role_of, set_role
from routing.access.throttle import forgive

PASSWORD_HELP = "At least 8 characters, and not a common one."


class NewAccountForm(UserCreationForm):
    role = forms.ChoiceField(choices=Role.choices, initial=Role.PLANNER)
    field_order = ["username", "role"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].help_text = "Letters, digits and @ . + - _"
        self.fields["username"].widget.attrs["autofocus"] = False
        self.fields["password1"].help_text = PASSWORD_HELP
        self.fields["password2"].help_text = ""

    @transaction.atomic
    def save(self, commit: bool = True) -> User:
        user = super().save()
        set_role(user, self.cleaned_data["role"])
        return user


class AccountForm(forms.Form):
    role = forms.ChoiceField(choices=Role.choices)
    active = forms.BooleanField(required=False, label="May sign in and use tokens")
    password = forms.CharField(
        required=False,
        strip=False,
        label="New password",
        help_text="Leave it empty to keep the present one.",
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    def __init__(self, data: Any, account: User) -> None:
        super().__init__(data, initial={"role": role_of(account), "active": account.is_active})
        self.account = account

    def clean_password(self) -> str:
        if password := self.cleaned_data["password"]:
            validate_password(password, self.account)
        return password

    @transaction.atomic
    def save(self) -> None:
        self.account.is_active = self.cleaned_data["active"]
        if self.cleaned_data["password"]:
            self.account.set_password(self.cleaned_data["password"])
            forgive(self.account.username)
        set_role(self.account, self.cleaned_data["role"])


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, label="What will use it")
