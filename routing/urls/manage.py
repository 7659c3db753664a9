"""Cities and their maps, profiles, uploads, models and experiments."""

from django.urls import path

from routing.views import editing
from routing.views.cities import map_roads, map_tiles, setup, sites
from routing.views.cities import pages as cities
from routing.views.lists import preview as upload_preview
from routing.views.lists import uploads
from routing.views.profiles import areas, driven, known_trips
from routing.views.profiles import charts as profile_charts
from routing.views.profiles import files as profile_files
from routing.views.profiles import pages as profiles
from routing.views.profiles import settings as profile_settings
from routing.views.research import experiments, trained_models

urlpatterns = [
    path("setup/", setup.begin, name="setup"),
    path("cities/<int:pk>/setup/", setup.carry_on, name="setup-city"),
    path("cities/", cities.cities, name="cities"),
    path("cities/new/", cities.new_city, name="city-new"),
    path("cities/<int:pk>/", cities.city_detail, name="city-detail"),
    path("cities/<int:pk>/edit/", cities.edit_city, name="city-edit"),
    path("cities/<int:pk>/sites/new/", sites.new_site, name="site-new"),
    path("cities/<int:pk>/sites/upload/", uploads.upload_sites, name="sites-upload"),
    path("cities/<int:pk>/profiles/new/", profiles.new_profile, name="profile-new"),
    path("cities/<int:pk>/models/new/", trained_models.new_model, name="model-new"),
    path("sites/<int:pk>/", sites.edit_site, name="site-edit"),
    path("profiles/<int:pk>/", profiles.profile_detail, name="profile-detail"),
    path("profiles/<int:pk>/edit/", profiles.edit_profile, name="profile-edit"),
    path("profiles/<int:pk>/copy/", profiles.new_copy, name="profile-copy"),
    path("profiles/<int:pk>/charts/", profile_charts.profile_charts, name="profile-charts"),
    path("profiles/<int:pk>/speeds/", profile_settings.edit_speeds, name="profile-speeds"),
    path("profiles/<int:pk>/areas/new/", areas.edit_area, name="area-new"),
    path("profiles/<int:pk>/areas/<int:index>/", areas.edit_area, name="area-edit"),
    path("profiles/<int:pk>/area/<slug:key>/", areas.edit_area, name="area-change"),
    path("profiles/<int:pk>/fill/", profile_settings.choose_fill, name="profile-fill"),
    path("profiles/<int:pk>/file/", profile_files.replace_file, name="profile-file"),
    path("profiles/<int:pk>/measured/remove/", profile_settings.remove_measured, name="measured-remove"),
    path("profiles/<int:pk>/driven/upload/", driven.upload_legs, name="driven-upload"),
    path("profiles/<int:pk>/driven/chart/", driven.driven_chart, name="driven-chart"),
    path("profiles/<int:pk>/driven/<int:log>/remove/", driven.remove_legs, name="driven-remove"),
    path("profiles/<int:pk>/known-trips/", known_trips.edit_trips, name="profile-trips"),
    path("profiles/<int:pk>/learn/", driven.learn, name="profile-learn"),
    path("profiles/<int:pk>/lessons/<int:lesson>/accept/", driven.accept_correction, name="correction-accept"),
    path("profiles/<int:pk>/correction/remove/", driven.remove_correction, name="correction-remove"),
    path("profiles/<int:pk>/service-times/", driven.accept_services, name="services-accept"),
    path("maps/roads/<uuid:pk>/", map_roads.map_roads, name="map-roads"),
    path("maps/scenery/<uuid:pk>/", map_roads.map_roads, {"scenery": True}, name="map-scenery"),
    path("maps/tiles/", map_tiles.map_tiles, name="map-tiles"),
    path("uploads/", uploads.upload_list, name="upload"),
    path("uploads/template.csv", uploads.template, name="upload-template"),
    path("uploads/<int:pk>/", upload_preview.preview, name="upload-preview"),
    path("uploads/<int:pk>/questions/", profile_files.questions, name="upload-questions"),
    path("uploads/<int:pk>/discard/", uploads.discard, name="upload-discard"),
    path("models/<int:pk>/", trained_models.model_detail, name="model-detail"),
    path("models/<int:pk>/download/", trained_models.download_model, name="model-download"),
    path("experiments/", experiments.experiments, name="experiments"),
    path("experiments/new/", experiments.new_experiment, name="experiment-new"),
    path("experiments/<int:pk>/", experiments.experiment_detail, name="experiment-detail"),
    path("experiments/<int:pk>/csv/", experiments.download_csv, name="experiment-csv"),
    path("rename/<slug:kind>/<int:pk>/", editing.rename, name="rename"),
    path("delete/<slug:kind>/<int:pk>/", editing.delete, name="delete"),
]
