"""The one Celery task, and the hooks that give each pool process its slot. Only workers import this."""

from typing import Any

from celery.signals import celeryd_after_setup, worker_process_init

from routing.jobs.broker import TASK
from routing.jobs.slot import Slot
from tdtsp_web.celery import app

_node = ""
_slot: Slot | None = None


@celeryd_after_setup.connect
def _remember_node(sender: str, **_: Any) -> None:
    global _node
    _node = sender.partition("@")[0]


@worker_process_init.connect
def _open_slot(**_: Any) -> None:
    global _slot
    _slot = Slot(_node, list(app.amqp.queues.consume_from))
    _slot.open()


@app.task(name=TASK)
def run_next_job(queue: str) -> None:
    if _slot is None:
        raise RuntimeError("tdtsp's workers need Celery's prefork pool. Start them with `tdtsp worker`.")
    _slot.run_next(queue)
