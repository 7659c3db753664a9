import os
import socket
import ssl
import warnings

from celery import Celery
from celery.exceptions import SecurityWarning
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tdtsp_web.settings")
# Django's checks import every view, which a worker has no use for.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")
# Its advice, a --uid flag, does not apply to our commands. Messages are JSON, never pickles.
warnings.filterwarnings("ignore", "You're running the worker with superuser", SecurityWarning)

# A broker whose machine vanishes closes no connection. These notice within half a minute, not two hours.
_PROBES = {"TCP_KEEPIDLE": 10, "TCP_KEEPINTVL": 5, "TCP_KEEPCNT": 3}

app = Celery("tdtsp", include=["routing.jobs.celery_worker"])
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
    worker_proc_alive_timeout=60,
)
