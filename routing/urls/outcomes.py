from django.urls import path

from routing.views.outcomes import carrying, day

urlpatterns = [
    path("lists/<int:pk>/outcomes/", day.outcomes, name="outcomes"),
    path("lists/<int:pk>/outcomes/export/<slug:kind>/", day.export, name="outcomes-export"),
    path("lists/<int:pk>/close/", day.close, name="day-close"),
    path("lists/<int:pk>/tick/", day.tick, name="day-tick"),
    path("lists/<int:pk>/carry-over/", carrying.carry_over, name="carry-over"),
    path("lists/<int:pk>/offer-again/", carrying.offer_again, name="offer-again"),
]
