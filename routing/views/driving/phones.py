"""What a city sets for its drivers' phones."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from routing.models import City, ProofRules
from routing.services.driving.lasting_links import lasting_links_of, renew_lasting_link, revoke_lasting_link
from routing.services.driving.proof_expiry import rules_of
from routing.services.driving.proofs import LONGEST_KEPT_DAYS, set_rules
from routing.views.driving.links import out_of_phones_reach, shown
from routing.views.problems import errors_as_messages


class ProofForm(forms.Form):
    required = forms.MultipleChoiceField(
        label="Done needs", choices=ProofRules.Part.choices, widget=forms.CheckboxSelectMultiple, required=False
    )
    keep_days = forms.IntegerField(
        label="Days to keep names, signatures and photos",
        min_value=1,
        max_value=LONGEST_KEPT_DAYS,
        help_text="Older ones are deleted for good, also those that are already stored.",
    )


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def phones(request: HttpRequest, pk: int) -> HttpResponse:
    city = get_object_or_404(City, pk=pk)
    rules = rules_of(city.pk)
    stored = {"required": rules.required, "keep_days": rules.keep_days}
    form = ProofForm(request.POST if request.method == "POST" else None, initial=stored)
    if form.is_valid():
        set_rules(city, **form.cleaned_data)
        messages.success(request, "Saved. Phones follow as soon as they have signal.")
        return redirect("city-phones", pk)
    links = [shown(request, link) for link in lasting_links_of(city)] if getattr(request, "can_write", False) else []
    out_of_reach = any(each.url for each in links) and out_of_phones_reach(request)
    context = {"city": city, "rules": rules, "form": form, "links": links, "out_of_reach": out_of_reach}
    return render(request, "driving/phones.html", context)


@require_POST
def change_lasting_link(request: HttpRequest, pk: int) -> HttpResponse:
    city, vehicle = get_object_or_404(City, pk=pk), request.POST.get("vehicle", "")
    with errors_as_messages(request):
        if request.POST.get("action") == "revoke":
            revoke_lasting_link(city, vehicle)
            messages.success(request, f"The lasting link of {vehicle} no longer works. A day's own link still does.")
        else:
            renew_lasting_link(city, vehicle)
            messages.success(request, f"{vehicle} has a lasting link. Its driver can add it to the home screen.")
    return redirect("city-phones", pk)
