"""The launcher opens the port itself: a taken one is reported before anything starts, and restarts keep it."""

import errno
import http.client
import socket

from routing.engine.errors import InputError
from tdtsp_web import environment

EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def listen() -> socket.socket:
    host = environment.text("TDTSP_HOST", "127.0.0.1").strip("[]")
    port = environment.text("TDTSP_PORT", "8000")
    if not port.isdecimal() or int(port) > 65535:
        raise InputError(f"The port must be a number from 0 to 65535, not {port!r}.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, int(port)), family=family, backlog=1024)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(f"Port {port} is in use by another program. Choose another with --port.") from error
        raise InputError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error


def _reachable_at(listener: socket.socket) -> tuple[str, int]:
    host, port = listener.getsockname()[:2]
    return EVERY_ADDRESS.get(host, host), port


def address(listener: socket.socket) -> str:
    host, port = _reachable_at(listener)
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def answers(listener: socket.socket) -> bool:
    connection = http.client.HTTPConnection(*_reachable_at(listener), timeout=0.5)
    try:
        connection.request("HEAD", "/static/leaflet/leaflet.css")
        connection.getresponse()
    except OSError, http.client.HTTPException:
        return False
    finally:
        connection.close()
    return True
