import gc
import os
import sys
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tdtsp_web.settings")
application = get_wsgi_application()
if "pandas" not in sys.modules:
    # folium loads pandas if it can, for tables that we never give it: 45 MB in each web process.
    sys.modules["pandas"] = None  # type: ignore[assignment]
    import_module("folium")
    del sys.modules["pandas"]
# Django would import the views during the first request, once in each web process.
import_module(settings.ROOT_URLCONF)
# All that is loaded by now stays. Looking through it for garbage would hold up every open request for a tenth of a
# second at a time, and copy memory that the web processes share.
gc.collect()
gc.freeze()
