"""The real handlers for runs and labelling, made to wait in mid-work while the data directory has a file `pause`."""

import time

from django.conf import settings

from routing.jobs import handler
from routing.services.plans.solving import perform_run
from routing.services.research.training import label_days


def pausing(real):
    def wrapped(job, progress):
        def report(done, message):
            progress(done, message)
            while done > 0 and (settings.DATA_DIR / "pause").exists():
                progress(done, "Paused")
                time.sleep(0.02)

        return real(job, report)

    return wrapped


handler("run")(pausing(perform_run))
handler("label-days")(pausing(label_days))
