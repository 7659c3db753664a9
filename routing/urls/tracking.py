from django.urls import path

from routing.views.tracking import customer, planner

urlpatterns = [
    path("track/<str:secret>/", customer.track, name="track"),
    path("lists/<int:pk>/customer-links/", planner.customer_links, name="customer-links"),
]
