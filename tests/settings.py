"""The product's settings, kept away from any real install that the environment points to."""

import atexit
import os
import shutil
import tempfile

for _name in [name for name in os.environ if name.startswith("TDTSP_")]:
    if _name not in ("TDTSP_SHARED", "TDTSP_DEBUG") and not _name.startswith("TDTSP_TEST_"):
        del os.environ[_name]
os.environ["TDTSP_DATA_DIR"] = tempfile.mkdtemp(prefix="tdtsp-test-")
os.environ["TDTSP_DATABASE_URL"] = os.environ.get("TDTSP_TEST_DATABASE_URL", "")
os.environ["TDTSP_TILE_URL"] = "off"
atexit.register(shutil.rmtree, os.environ["TDTSP_DATA_DIR"], ignore_errors=True)
# Playwright keeps an event loop in the main thread, which Django takes for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"

from tdtsp_web.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise every test client would list all static files anew.
WHITENOISE_AUTOREFRESH = True
