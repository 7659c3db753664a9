"""The routes of the day on the road. The day's page shows it."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST, require_safe

from routing.models import CustomerList
from routing.services.day.replan import replan
from routing.views.day.page import day_page
from routing.views.problems import errors_as_messages


@require_safe
def today(request: HttpRequest, pk: int) -> HttpResponse:
    return day_page(request, get_object_or_404(CustomerList.objects.select_related("city"), pk=pk))


@require_POST
def replan_the_rest(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList, pk=pk)
    with errors_as_messages(request):
        replan(customer_list, request.POST.getlist("retry"), "share_unloaded" in request.POST)
    return redirect("list-detail", pk)
