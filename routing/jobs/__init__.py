"""Jobs are rows. Celery wakes a worker, the worker claims a row, and a handler turns it into a result."""

from routing.jobs.control import cancel, retry, submit
from routing.jobs.execution import run_pending, wait_for
from routing.jobs.handlers import Done, FanOut, handler
from routing.jobs.liveness import workers_alive

__all__ = ["Done", "FanOut", "cancel", "handler", "retry", "run_pending", "submit", "wait_for", "workers_alive"]
