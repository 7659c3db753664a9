import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tdtsp_web.settings")
application = get_wsgi_application()
# Django would import the views during the first request, once in each web process.
import_module(settings.ROOT_URLCONF)
