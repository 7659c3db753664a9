import fcntl
from collections.abc import Iterator
from contextlib import contextmanager

from routing.engine.errors import InputError
from tdtsp_web.data_dir import DataDir
from tdtsp_web.launcher.supervisor import end_leftovers


@contextmanager
def sole_use(data: DataDir, advice: str) -> Iterator[None]:
    """The system drops the lock when its holder ends, however it ends, so there is never a stale one."""
    data.create()
    try:
        lock = (data.path / "serve.lock").open("a")
    except OSError as error:
        raise InputError(f"The data directory {data.path} cannot be used: {error.strerror}.") from error
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise InputError(f"`tdtsp serve` is already running on {data.path}. {advice}") from error
        end_leftovers(data.process_record)
        yield
