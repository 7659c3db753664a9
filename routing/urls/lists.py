"""Home, customer lists and the sheets of their plans."""

from django.urls import path

from routing.views.lists import customers, home
from routing.views.lists import pages as lists
from routing.views.plans import choosing, sheets

urlpatterns = [
    path("", home.home, name="home"),
    path("lists/", lists.lists, name="lists"),
    path("lists/<int:pk>/", lists.list_detail, name="list-detail"),
    path("lists/<int:pk>/plans/", lists.list_plans, name="list-plans"),
    path("lists/<int:pk>/customers/", lists.list_customers, name="list-customers"),
    path("lists/<int:pk>/left-out/", lists.change_left_out, name="list-left-out"),
    path("runs/<int:pk>/choose/", choosing.choose_plan, name="run-choose"),
    path("runs/<int:pk>/sheet/", sheets.driver_sheet, name="run-sheet"),
    path("lists/<int:pk>/edit/", customers.edit_list, name="list-edit"),
    path("lists/<int:pk>/customers/new/", customers.edit_customer, name="customer-add"),
    path("lists/<int:pk>/customers/<int:index>/", customers.edit_customer, name="customer-edit"),
]
