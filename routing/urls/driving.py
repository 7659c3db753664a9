"""The planner's side of a list's day. A driver's page is static, and uses the API."""

from django.urls import path

from routing.views.day import cards, changes
from routing.views.driving import links as driver_links
from routing.views.driving import phones, proofs, today

urlpatterns = [
    path("lists/<int:pk>/today/", today.today, name="today"),
    path("lists/<int:pk>/today/replan/", today.replan_the_rest, name="replan"),
    path("lists/<int:pk>/links/", driver_links.driver_links, name="driver-links"),
    path("cities/<int:pk>/phones/", phones.phones, name="city-phones"),
    path("cities/<int:pk>/phones/link/", phones.change_lasting_link, name="lasting-link"),
    path("proofs/<int:pk>/", proofs.proof_image, name="proof-image"),
    path("lists/<int:pk>/day/stop/", cards.stop_card, name="day-stop"),
    path("lists/<int:pk>/day/places/", cards.places, name="day-places"),
    path("lists/<int:pk>/day/van/", cards.van_card, name="day-van"),
    path("lists/<int:pk>/day/order/", changes.add_order, name="day-order"),
    path("lists/<int:pk>/day/move/", changes.move, name="day-move"),
    path("lists/<int:pk>/day/cancel/", changes.cancel, name="day-cancel"),
    path("lists/<int:pk>/day/split/", changes.split, name="day-split"),
    path("lists/<int:pk>/day/take-out/", changes.take_out, name="day-take-out"),
    path("lists/<int:pk>/day/improve/", changes.start_improving, name="day-improve"),
    path("lists/<int:pk>/day/send/", changes.send, name="day-send"),
    path("lists/<int:pk>/day/discard/", changes.discard, name="day-discard"),
    path("lists/<int:pk>/day/undo/", changes.undo, name="day-undo"),
    path("lists/<int:pk>/day/told/", changes.told, name="day-told"),
]
