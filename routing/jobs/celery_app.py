import os
import socket
import ssl
import warnings
from types import ModuleType
from typing import Any

from celery import Celery
from celery.exceptions import SecurityWarning
from celery.loaders.app import AppLoader
from django.conf import settings

# Celery puts these before anything that we configure, and they may be meant for another project.
for _name in [name for name in os.environ if name.startswith("CELERY_")]:
    del os.environ[_name]
# Its advice, a --uid flag, does not apply to our commands. Messages are JSON, never pickles.
warnings.filterwarnings("ignore", "You're running the worker with superuser", SecurityWarning)

# A broker whose machine vanishes closes no connection. These notice within half a minute, not two hours.
_PROBES = {"TCP_KEEPIDLE": 10, "TCP_KEEPINTVL": 5, "TCP_KEEPCNT": 3}


class _Loader(AppLoader):
    def import_from_cwd(self, module: str, imp: Any = None, package: str | None = None) -> ModuleType:
        """A file in the current folder must not be imported in place of ours."""
        return self.import_module(module, package)


# Celery's fix-up for Django adds the current folder to the path too.
app = Celery("tdtsp", loader=_Loader, fixups=[], include=["routing.jobs.celery_worker"])
app.conf.update(
    broker_url=settings.BROKER_URL,
    # Left to itself, kombu accepts any certificate.
    broker_use_ssl={"ssl_cert_reqs": ssl.CERT_REQUIRED} if settings.BROKER_URL.startswith("rediss:") else None,
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    broker_transport_options={
        "global_keyprefix": "tdtsp:",
        # Nothing needs redelivering, and an acknowledgement that fails while the broker is down
        # would keep its slot from ever taking another message.
        "ack_emulation": False,
        "socket_connect_timeout": 2,
        "socket_keepalive": True,
        "socket_keepalive_options": {getattr(socket, name): n for name, n in _PROBES.items() if hasattr(socket, name)},
    },
    task_ignore_result=True,
    task_queues={name: {"exchange": name, "routing_key": name} for name in ("runs", "background")},
    task_default_queue="runs",
    # Together: a worker takes a message only when it has a free slot, and leaves the rest to other workers.
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_enable_prefetch_count_reduction=False,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_pool="threads",
)
