"""A Celery worker for one queue: `python -m tdtsp_web.launcher.celery_worker NODE QUEUE SLOTS HEAD_START_SECONDS`.

Celery's own command would import from the current folder.
"""

import socket
import sys

if __name__ == "__main__":
    from tdtsp_web.celery import app

    node, queue, slots, head_start = sys.argv[1:]
    app.conf.head_start_seconds = float(head_start)
    worker = app.Worker(
        hostname=f"{node}@{socket.gethostname()}",
        queues=[queue],
        concurrency=int(slots),
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    sys.exit(worker.exitcode)
