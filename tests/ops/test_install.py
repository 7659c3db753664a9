"""A wheel and a git URL, installed without the checkout. They borrow this environment's third-party packages."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
import requests

from tests.browser.setup import Api
from tests.ops.stored import FOLDER
from tests.stack import Stack, environment, wait_for

ROOT = Path(__file__).resolve().parents[2]
PACKED = [
    "pyproject.toml",
    "README.md",
    "LICENSE",
    ".gitignore",
    "routing",
    "tdtsp",
    "tdtsp_web",
    "templates",
    "static",
]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
ALONE = ["--no-deps", "--no-index", "--no-build-isolation"]


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def make_repository(folder):
    """Of the files as they are now, committed or not."""
    git = [
        "git",
        f"--git-dir={folder}",
        f"--work-tree={ROOT}",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@localhost",
    ]
    run("git", "init", "--bare", folder, cwd=ROOT)
    run(*git, "add", *PACKED, cwd=ROOT)
    run(*git, "commit", "--no-gpg-sign", "--no-verify", "-m", "Test", cwd=ROOT)
    return folder


def lend_compiled_kernels(packages):
    """Spares a minute of compiling. numba accepts a cache whose source file has the same content."""
    for index in (ROOT / "routing").rglob("__pycache__/*.nb[ic]"):
        source = index.parents[1] / f"{index.name.partition('.')[0]}.py"
        copy = packages / source.relative_to(ROOT)
        if copy.exists():
            (copy.parent / "__pycache__").mkdir(exist_ok=True)
            shutil.copy(index, copy.parent / "__pycache__")


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_serves_solves_and_trains_outside_the_checkout(source, tmp_path):
    venv.create(tmp_path / "venv", symlinks=True)
    packages = next((tmp_path / "venv").glob("lib/*/site-packages"))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    if source == "wheel":
        run(*PIP, "wheel", *ALONE, ROOT, cwd=tmp_path)
        what = next(tmp_path.glob("*.whl"))
    else:
        what = f"git+file://{make_repository(tmp_path / 'tdtsp.git')}"
    python, tdtsp = tmp_path / "venv/bin/python", tmp_path / "venv/bin/tdtsp"
    run(python, *PIP[1:], "install", *ALONE, "--ignore-installed", what, cwd=tmp_path)
    assert run(python, "-c", "import routing; print(routing.__file__)", cwd=tmp_path).startswith(str(packages))
    lend_compiled_kernels(packages)

    day = [FOLDER / "0.1.0/sites.csv", "--travel-times", FOLDER / "0.1.0/times.csv"]
    assert json.loads(run(tdtsp, "solve", *day, "--time-limit", 0.1, "--json", cwd=tmp_path))["minutes"] > 0
    run(tdtsp, "train", *day, "--customers", 4, "--days", 20, "--out", "model.json", cwd=tmp_path)
    assert json.loads((tmp_path / "model.json").read_text())

    # The demo is the slow part of a first start, so only one of the two has it.
    slots = {"runs": 2 if source == "wheel" else 1, "background": 1}
    with Stack(tmp_path / "data", demo=source == "wheel", program=tdtsp, TDTSP_RUN_SLOTS=slots["runs"]) as stack:
        api = Api(stack.url)
        if source == "git":
            api.solved_run(api.customer_list(api.city()))
        solved = api.wait(f"/runs/{api.get('/runs')['items'][0]['id']}")
        wait_for(lambda: requests.get(f"{stack.url}/health", timeout=60).json()["workers"] == slots)
        for path in (f"/runs/{solved['id']}/", "/api/docs", "/static/css/base.css", "/static/leaflet/leaflet.js"):
            assert requests.get(stack.url + path, timeout=60).ok, path
