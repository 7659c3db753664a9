import ctypes
import os
import time
from pathlib import Path

from django.contrib.auth.models import Group

from routing.engine.errors import InputError
from routing.jobs import Done, FanOut, handler


@handler("echo")
def echo(job, progress):
    return Done(result={"payload": job.payload, "pid": os.getpid(), "niceness": os.nice(0)})


@handler("store")
def store(job, progress):
    """Leaves a row each time its result is stored. A second one for the same job would be refused, and fail it."""
    return Done(lambda: Group.objects.create(name=f"stored by job {job.pk}"), job.attempts)


@handler("gate")
def gate(job, progress):
    """Works until the file named in the payload exists."""
    while not Path(job.payload).exists():
        progress(0.5, "At the gate")
        time.sleep(0.02)
    return store(job, progress)


@handler("stuck")
def stuck(job, progress):
    progress(0.5, f"Stuck in {os.getpid()}")
    # PyDLL keeps the interpreter lock, so no Python thread or signal handler gets to run.
    ctypes.PyDLL(None).sleep(600)


@handler("greedy")
def greedy(job, progress):
    hoard = b"x" * (job.payload * 2**20)
    time.sleep(600)
    return Done(result=len(hoard))


@handler("die")
def die(job, progress):
    os._exit(7)


@handler("square")
def square(job, progress):
    if job.payload < 0:
        raise InputError(f"{job.payload} is negative.")
    return Done(result=job.payload**2)


@handler("gather")
def gather(job, progress):
    if not job.parts.exists():
        return FanOut(job.payload["kind"], job.payload["each"])
    return Done(result=[part.result for part in job.parts.all()])
