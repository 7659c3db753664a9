from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module

from threadpoolctl import ThreadpoolController


@contextmanager
def one_thread() -> Iterator[None]:
    """The matrices here are small, and the threads of a linear algebra library would only wait for each other."""
    with _controller().limit(limits=1):
        yield


@cache
def _controller() -> ThreadpoolController:
    # SciPy brings a library of its own, which is found only once it is loaded.
    import_module("scipy.optimize")
    return ThreadpoolController()
