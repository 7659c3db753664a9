"""The planner's side of the day on the road. A driver's page is static, and uses the API."""

from django.urls import path

from routing.views.driving import links as driver_links
from routing.views.driving import proofs, today

urlpatterns = [
    path("lists/<int:pk>/today/", today.today, name="today"),
    path("lists/<int:pk>/today/replan/", today.replan_the_rest, name="replan"),
    path("lists/<int:pk>/links/", driver_links.driver_links, name="driver-links"),
    path("proofs/<int:pk>/", proofs.proof_image, name="proof-image"),
]
