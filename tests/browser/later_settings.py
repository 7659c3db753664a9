"""An install whose clock runs ahead by the days in a file, so that a test need not wait for tomorrow."""

import datetime
import os
from pathlib import Path

from django.utils import timezone

from tdtsp_web.settings import *  # noqa: F403

CHORE_SECONDS = 1


def _now():
    days = int(Path(os.environ["DAYS_AHEAD_FILE"]).read_text() or 0)
    return datetime.datetime.now(datetime.UTC) + datetime.timedelta(days=days)


timezone.now = _now
