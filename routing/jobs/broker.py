"""Messages name a queue, not a job. One sent twice finds nothing to claim; one lost is sent again by an idle worker."""

import logging
import time
from functools import partial
from typing import Any

from django.db import transaction

TASK = "tdtsp.run_next_job"
TIMEOUT_SECONDS = 0.5
PAUSE_SECONDS = 3

logger = logging.getLogger(__name__)
_paused_until = 0.0


def wake_on_commit(queue: str, jobs: int = 1) -> None:
    transaction.on_commit(partial(wake, queue, jobs))


def wake(queue: str, jobs: int = 1) -> None:
    global _paused_until
    # After a failure the broker is left alone for a moment, so that a request for many runs waits for it only once.
    if not jobs or time.monotonic() < _paused_until:
        return
    from routing.jobs.celery_app import app

    try:
        with _connection() as connection:
            for _ in range(jobs):
                app.send_task(TASK, [queue], queue=queue, connection=connection, retry=False, ignore_result=True)
    except Exception as error:  # kombu, redis and the socket each raise their own
        _paused_until = time.monotonic() + PAUSE_SECONDS
        logger.warning("The broker does not answer (%s). Jobs are kept, and start when it is back.", error)


def broker_alive() -> bool:
    try:
        with _connection() as connection:
            return bool(connection.default_channel.client.ping())
    except Exception:
        return False


def _connection() -> Any:
    from routing.jobs.celery_app import app

    impatient = {"max_retries": 0, "socket_timeout": TIMEOUT_SECONDS, "socket_connect_timeout": TIMEOUT_SECONDS}
    return app.connection_for_write(connect_timeout=TIMEOUT_SECONDS, transport_options=impatient)
