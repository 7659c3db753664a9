from django.urls import path

from routing.views.regulars import pages

urlpatterns = [
    path("cities/<int:pk>/regulars/", pages.city_regulars, name="city-regulars"),
    path("runs/<int:pk>/regulars/", pages.run_regulars, name="run-regulars"),
    path("runs/<int:pk>/afresh/", pages.plan_afresh, name="run-afresh"),
]
