"""The Celery application, with Django set up."""

from tdtsp_web.launcher.database import set_up_django

set_up_django()

from routing.jobs.celery_app import app  # noqa: E402

__all__ = ["app"]
