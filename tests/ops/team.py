"""docker-compose.yml's services as plain processes: its commands and variables, moved to free loopback ports."""

import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

import yaml

from tests.ops.probe.client import VARIABLES
from tests.shared import skip_or_fail
from tests.stack import TDTSP, Command, environment, wait_for

COMPOSE = (Path(__file__).resolve().parents[2] / "docker-compose.yml").read_text()
SECRETS = ("TDTSP_SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD")


def program(name):
    folders = [
        Path(TDTSP).parent,
        os.environ["PATH"],
        "/usr/sbin",
        *sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True),
    ]
    return shutil.which(name, path=":".join(map(str, folders))) or skip_or_fail(f"{name} is not installed")


def free_ports(count):
    with ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)]


class Team(ExitStack):
    def __init__(self, folder):
        super().__init__()
        self.folder = folder
        ports = dict(zip(("8000", "6379", "5432"), map(str, free_ports(3)), strict=True))
        dotenv = {name: secrets.token_hex(32) for name in SECRETS} | {"TDTSP_ALLOWED_HOSTS": "tours.example"}
        text = re.sub(r"\b(8000|6379|5432)\b", lambda port: ports[port[0]], COMPOSE)
        text = re.sub(r"0\.0\.0\.0|(?<=@)(postgres|redis)\b", "127.0.0.1", text)
        text = re.sub(r"\$\{\w+:-([^}]*)}", r"\1", text)
        self.services = yaml.safe_load(re.sub(r"\$\{(\w+):\?[^}]*}", lambda name: dotenv[name[1]], text))["services"]
        self.url, self.database_port = f"http://127.0.0.1:{ports['8000']}", ports["5432"]

    def variables(self, service):
        return VARIABLES | {"TDTSP_DATA_DIR": self.folder / service} | self.services[service]["environment"]

    def start(self, service):
        name, *arguments = self.services[service]["command"]
        if service == "redis":
            arguments += ["--bind", "127.0.0.1"]
        log = self.folder / f"{service}-{secrets.token_hex(2)}.log"
        return self.enter_context(Command([program(name), *arguments], log, self.folder, **self.variables(service)))

    def healthy(self, service):
        form, *words = self.services[service]["healthcheck"]["test"]
        command = ["sh", "-c", *words] if form == "CMD-SHELL" else [program(words[0]), *words[1:]]
        return subprocess.run(command, env=environment(**self.variables(service)), capture_output=True).returncode == 0

    def create_database(self):
        """What the postgres image does with its variables. PostgreSQL refuses to run as root."""
        self._user = "nobody" if os.geteuid() == 0 else None
        self._cluster = Path(self.enter_context(tempfile.TemporaryDirectory()))
        self._cluster.chmod(0o777)
        given = self.services["postgres"]["environment"]
        (self._cluster / "password").write_text(given["POSTGRES_PASSWORD"])
        initdb = [program("initdb"), "data", "-U", given["POSTGRES_USER"], "--pwfile=password", "--no-sync", "-EUTF8"]
        as_owner = {"user": self._user, "cwd": self._cluster, "check": True, "capture_output": True, "text": True}
        subprocess.run([*initdb, "--auth=scram-sha-256", "--no-locale"], **as_owner)
        create = f"CREATE DATABASE {given['POSTGRES_DB']}\n"
        subprocess.run([program("postgres"), "--single", "-F", "-D", "data", "postgres"], input=create, **as_owner)

    def start_database(self):
        command = [program("postgres"), "-F", "-D", "data", "-h", "127.0.0.1", "-p", self.database_port, "-k", ""]
        server = Command(command, self.folder / "postgres.log", self._cluster, self._user, LC_ALL="C")
        self.callback(server.stop, signal.SIGINT)
        wait_for(lambda: self.healthy("postgres"), what="PostgreSQL")
        return server
