from django.contrib.auth.views import LogoutView
from django.urls import path

from routing.views.access import account, accounts, health, login

# routing.access.middleware knows these routes by name.
urlpatterns = [
    path("health", health.health, name="health"),
    path("login/", login.login, name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("account/", account.account, name="account"),
    path("account/password/", account.change_password, name="account_password"),
    path("account/tokens/", account.create_token, name="token_create"),
    path("account/tokens/<int:pk>/revoke/", account.revoke_token, name="token_revoke"),
    path("accounts/", accounts.accounts, name="accounts"),
    path("accounts/<int:pk>/", accounts.edit_account, name="account_edit"),
    path("accounts/<int:pk>/delete/", accounts.delete_account, name="account_delete"),
]
