"""The one Celery task, and the hooks that give a worker its crew. Only workers import this."""

import os
from typing import Any

from celery.bootsteps import StartStopStep
from celery.signals import celeryd_after_setup

from routing.jobs.broker import TASK
from routing.jobs.celery_app import app
from routing.jobs.crew import Crew

_crew: Crew | None = None


@celeryd_after_setup.connect
def _open_crew(sender: str, instance: Any, **_: Any) -> None:
    global _crew
    queues = list(app.amqp.queues.consume_from)
    _crew = Crew(sender.partition("@")[0], queues, instance.concurrency)
    _crew.open(app.conf.get("head_start_seconds", 0))


class _Ticking(StartStopStep):
    """A thread's acknowledgement does not wake Celery's loop, which would leave its slot unused for seconds."""

    timer: Any = None

    def start(self, consumer: Any) -> None:
        self.timer = consumer.timer.call_repeatedly(0.05, lambda: None)

    def stop(self, consumer: Any) -> None:
        if self.timer:
            self.timer.cancel()


app.steps["consumer"].add(_Ticking)


@app.task(name=TASK)
def run_next_job(queue: str) -> None:
    if _crew is None or _crew.pid != os.getpid():
        raise RuntimeError("tdtsp's workers need Celery's thread pool. Start them with `tdtsp worker`.")
    _crew.run_next(queue)
