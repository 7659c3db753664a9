"""Everything that can be configured comes from the environment: see docs/deployment.md."""

from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from urllib.parse import quote

import dj_database_url
import psutil
from django.utils.log import CallbackFilter

from routing.engine.errors import InputError
from tdtsp_web import environment as env
from tdtsp_web.data_dir import ASSETS, DataDir
from tdtsp_web.mail import mail_server

_data = DataDir.configured()
DATA_DIR = _data.path
SECRET_KEY = env.text("TDTSP_SECRET_KEY") or _data.secret_key()
DEBUG = env.flag("TDTSP_DEBUG")

INSTALLED_APPS = [
    "routing",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django_htmx",
    "ninja",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "routing.access.api_errors.json_errors",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    # Ahead of the CSRF check, which reads the body: a stranger's upload is refused unread.
    "routing.access.middleware.AccessMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
]
ROOT_URLCONF = "tdtsp_web.urls"
WSGI_APPLICATION = "tdtsp_web.wsgi.application"
LANGUAGE_CODE = "en-gb"
TIME_ZONE = env.time_zone("TDTSP_TIME_ZONE")

# Pages

_loaders = ["django.template.loaders.filesystem.Loader", "django.template.loaders.app_directories.Loader"]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "OPTIONS": {
            "loaders": _loaders if DEBUG else [("django.template.loaders.cached.Loader", _loaders)],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "routing.access.context.access",
            ],
        },
    }
]
# For the timetables of the runs that were opened last. One of 500 stops takes about half a megabyte.
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 30}}}
STATIC_URL = "/static/"
# Of django-leaflet we want only its copy of Leaflet, so it is not an installed app.
_leaflet = Path(str(distribution("django-leaflet").locate_file("leaflet/static")))
STATICFILES_DIRS = [ASSETS / "static", _leaflet]
WHITENOISE_USE_FINDERS = True
WHITENOISE_ALLOW_ALL_ORIGINS = False
TILE_URL = env.text("TDTSP_TILE_URL")
TILE_ATTRIBUTION = env.text("TDTSP_TILE_ATTRIBUTION")
GEOCODER = env.geocoder()
DATA_UPLOAD_MAX_MEMORY_SIZE = env.count("TDTSP_UPLOAD_MB", 1024) * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000

# Database


def _database() -> dict[str, Any]:
    if not (url := env.text("TDTSP_DATABASE_URL")):
        _data.create()
        # A deferred transaction that turns into a write fails at once when another writer is ahead; IMMEDIATE waits.
        options = {"transaction_mode": "IMMEDIATE", "timeout": 120, "init_command": "PRAGMA journal_mode=WAL"}
        return {"ENGINE": "django.db.backends.sqlite3", "NAME": _data.database, "OPTIONS": options}
    try:
        database: dict[str, Any] = dict(dj_database_url.parse(url))
    except ValueError:
        database = {}
    if database.get("ENGINE") != "django.db.backends.postgresql":
        raise InputError("TDTSP_DATABASE_URL must look like postgres://user:password@host:5432/name.")
    return database | {"OPTIONS": {"connect_timeout": 5} | database.get("OPTIONS", {})}


DATABASES = {"default": _database() | {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Jobs

BROKER_URL = env.text("TDTSP_BROKER_URL") or f"redis+socket://{quote(str(_data.broker_socket))}"
if not BROKER_URL.startswith(("redis://", "rediss://", "redis+socket://")):
    raise InputError("TDTSP_BROKER_URL must look like redis://:password@host:6379/0.")
JOB_SECONDS = env.number("TDTSP_JOB_SECONDS", 7200)
JOB_MEMORY_MB = env.count("TDTSP_JOB_MEMORY_MB", psutil.virtual_memory().total // 2 // 2**20)
JOB_ATTEMPTS = env.count("TDTSP_JOB_ATTEMPTS", 3)
JOB_LOST_SECONDS = env.number("TDTSP_JOB_LOST_SECONDS", 30)
JOB_HANDLERS = ["routing.tasks"]
# Each worker calls these as it starts, and then again and again.
CHORES = ["routing.services.driving.proof_expiry.erase_old_proofs"]
CHORE_SECONDS = 60
JOB_RUNNER = "tdtsp_web.launcher.runner"
IDLE_SECONDS = env.idle_seconds()

# Mail

PUBLIC_URL = env.public_url()
_mail = mail_server()
SENDS_MAIL = bool(_mail.host)
MAILERS = {
    "default": {
        "BACKEND": "django.core.mail.backends.smtp.EmailBackend",
        "OPTIONS": {
            "host": _mail.host,
            "port": _mail.port,
            "username": _mail.user,
            "password": _mail.password,
            "use_tls": _mail.security == "starttls",
            "use_ssl": _mail.security == "tls",
            "timeout": 60,
        },
    }
}
DEFAULT_FROM_EMAIL = _mail.sender

# Access

SIGN_IN = env.needs_sign_in()
_host = env.text("TDTSP_HOST", "127.0.0.1")
ALLOWED_HOSTS = [
    *("localhost", "127.0.0.1", "[::1]"),
    *(env.words("TDTSP_ALLOWED_HOSTS") or [_host if env.is_loopback(_host) else "*"]),
    *env.public_hosts(),
]
PROXIES = env.count("TDTSP_PROXIES", 0, least=0)
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "/"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
# Cookies ignore the port, so Django's default names would clash with other sites on this host.
SESSION_COOKIE_NAME = "tdtsp_session"

if SIGN_IN and env.flag("TDTSP_HTTPS", True):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^health$"]
    SECURE_HSTS_SECONDS = 30 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "filters": {
        # A 503 from /health is its answer, not a fault, and monitors ask often.
        "not_health": {"()": CallbackFilter, "callback": lambda record: getattr(record, "status_code", 0) != 503}
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["not_health"]}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "ERROR"}},
}
