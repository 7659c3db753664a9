import re
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.management import call_command

from tdtsp_web.environment import needs_sign_in
from tests.stack import environment, tdtsp

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({}, False),
        ({"TDTSP_HOST": "::1", "TDTSP_ALLOWED_HOSTS": "localhost, 127.0.0.1"}, False),
        ({"TDTSP_HOST": "0.0.0.0"}, True),
        ({"TDTSP_HOST": "0.0.0.0", "TDTSP_SIGN_IN": "0"}, True),
        ({"TDTSP_ALLOWED_HOSTS": "localhost,tours.example"}, True),
        ({"TDTSP_ALLOWED_HOSTS": "*"}, True),
        ({"TDTSP_SIGN_IN": "1"}, True),
    ],
)
def test_anything_but_loopback_requires_sign_in(monkeypatch, variables, expected):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert needs_sign_in() == expected


def test_the_deployment_check_is_clean_with_sign_in(tmp_path):
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    variables = environment(TDTSP_DATA_DIR=tmp_path, TDTSP_ALLOWED_HOSTS="tours.example", TDTSP_DEBUG="")
    done = subprocess.run(command, env=variables, capture_output=True, text=True)
    assert "no issues (0 silenced)" in done.stdout, done.stderr
    assert (tmp_path / "secret-key").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("name", ["TDTSP_JOB_SECONDS", "TDTSP_DATABASE_URL", "TDTSP_BROKER_URL", "TDTSP_TIME_ZONE"])
def test_a_bad_value_is_refused_by_name(tmp_path, name):
    done = tdtsp("worker", "--check", "--data-dir", tmp_path, **{name: "nonsense"})
    assert done.returncode == 2 and name in done.stderr and "Traceback" not in done.stderr


def test_every_variable_is_in_the_documented_table():
    used = {
        name for file in (ROOT / "tdtsp_web").rglob("*.py") for name in re.findall(r"TDTSP_[A-Z_]+", file.read_text())
    }
    assert used == set(re.findall(r"^\| `(TDTSP_\w+)`", (ROOT / "docs/deployment.md").read_text(), re.MULTILINE))


def test_the_models_have_their_migrations(db):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)
