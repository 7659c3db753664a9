"""Gunicorn on a socket that is already open: `python -m tdtsp_web.launcher.web_server FD`."""

import sys
from typing import Any

from gunicorn.app.base import BaseApplication

from tdtsp_web import environment
from tdtsp_web.launcher.idle_web import IdleWatch


class WebServer(BaseApplication):
    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor
        super().__init__()

    def load_config(self) -> None:
        watch = IdleWatch(environment.idle_seconds())
        options = {
            "bind": f"fd://{self._descriptor}",
            "workers": environment.count("TDTSP_WEB_PROCESSES", 2),
            # Threads, because browsers hold idle connections that would each block a plain worker.
            "worker_class": "gthread",
            "threads": 4,
            # macOS's system libraries do not survive a fork once they have been used.
            "preload_app": sys.platform == "linux",
            "timeout": 300,
            "graceful_timeout": 2,
            "loglevel": "warning",
            # Django decides whether to believe X-Forwarded-Proto.
            "secure_scheme_headers": {},
            "control_socket_disable": True,
            **{hook: getattr(watch, hook) for hook in ("pre_request", "post_request", "post_worker_init")},
        }
        for name, value in options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Any:
        from tdtsp_web.wsgi import application

        return application


if __name__ == "__main__":
    WebServer(int(sys.argv[1])).run()
