"""A profile's driven legs, and what is learned from them."""

from django.urls import path

from routing.views.profiles import driven

urlpatterns = [
    path("profiles/<int:pk>/driven/upload/", driven.upload_legs, name="driven-upload"),
    path("profiles/<int:pk>/driven/chart/", driven.driven_chart, name="driven-chart"),
    path("profiles/<int:pk>/driven/<int:log>/remove/", driven.remove_legs, name="driven-remove"),
    path("profiles/<int:pk>/learn/", driven.learn, name="profile-learn"),
    path("profiles/<int:pk>/lessons/<int:lesson>/accept/", driven.accept_correction, name="correction-accept"),
    path("profiles/<int:pk>/correction/remove/", driven.remove_correction, name="correction-remove"),
    path("profiles/<int:pk>/service-times/", driven.accept_services, name="services-accept"),
]
