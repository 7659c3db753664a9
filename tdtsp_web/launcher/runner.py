"""The child process in which a worker's handlers run: `python -m tdtsp_web.launcher.runner FD QUEUE`.

It lives from job to job, so kernels stay loaded, and can be killed at any moment without harm to the worker.
"""

import os
import signal
import sys
from multiprocessing.connection import Connection
from uuid import UUID

import django
from django.db import connection

from tdtsp_web.processes import end_with_parent, lower_priority


def main(descriptor: int, queue: str) -> None:
    end_with_parent(signal.SIGKILL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    lower_priority(background=queue == "background")
    django.setup()
    from routing.jobs.claims import Claim
    from routing.jobs.execution import execute
    from routing.jobs.handlers import load_handlers

    load_handlers()
    os.set_inheritable(descriptor, False)
    worker = Connection(descriptor)
    while True:
        try:
            job_id, token = worker.recv_bytes().decode().split()
        except EOFError, OSError:
            return
        execute(Claim(int(job_id), UUID(token)))
        # A team's workers may have more idle runners than PostgreSQL has connections.
        connection.close()
        worker.send_bytes(b"free")


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
