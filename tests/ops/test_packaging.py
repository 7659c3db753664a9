"""The scripts and files that set tdtsp up on a new machine."""

import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
# Answers questions as that version would, and stops the script when asked for an environment.
PYTHON = """#!/bin/sh
[ "$1" = -c ] || {{ echo "picked 3.{minor}"; exit 1; }}
exec {real} -c "import sys, sysconfig; sysconfig.get_config_vars()
sys.version_info = (3, {minor}, 0)
$2" "$3"
"""


def set_up(folder, pythons):
    """Runs scripts/environment where the only Pythons are these, by path and minor version."""
    shutil.copytree(ROOT / "scripts", folder / "scripts")
    for name in ("bin", "routing", ".venv/bin"):
        (folder / name).mkdir(parents=True)
    for name in ("pyproject.toml", "requirements.lock", ".python-version"):
        shutil.copy(ROOT / name, folder)
    for tool in ("dirname", "grep", "sort", "xargs", "cat", "cksum"):
        (folder / "bin" / tool).symlink_to(shutil.which(tool))
    (folder / ".venv/made-in").write_text(str(folder.resolve()))
    for path, minor in pythons.items():
        (folder / path).write_text(PYTHON.format(real=sys.executable, minor=minor))
        (folder / path).chmod(0o755)
    script = folder / "scripts/environment"
    return subprocess.run([script], env={"PATH": str(folder / "bin")}, capture_output=True, text=True)


@pytest.mark.parametrize(
    "pythons",
    [
        {"bin/python3": 14},
        {"bin/python3": 15, "bin/python3.14": 14},
        {"bin/python3": 11, "bin/python3.14": 14},
        {".venv/bin/python": 11, "bin/python3.14": 14},
    ],
)
def test_a_python_that_our_dependencies_have_wheels_for_is_picked(tmp_path, pythons):
    assert set_up(tmp_path, pythons).stdout == "picked 3.14\n"


def test_with_no_such_python_the_version_is_named(tmp_path):
    done = set_up(tmp_path, {"bin/python3": 15})
    assert (done.returncode, done.stdout) == (1, "")
    assert "needs Python 3.14." in done.stderr


def test_the_package_and_the_image_ask_for_the_same_python_as_the_scripts():
    version = (ROOT / ".python-version").read_text().strip()
    assert list(SpecifierSet(PROJECT["requires-python"]).filter(["3.13", "3.14", "3.15"])) == [version]
    assert (ROOT / "Dockerfile").read_text().startswith(f"FROM python:{version}-")


def test_the_image_keeps_its_data_in_a_volume_and_compose_passes_a_time_zone():
    assert "\nVOLUME /data\n" in (ROOT / "Dockerfile").read_text()
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    assert all("TZ" in services[name]["environment"] for name in ("web", "worker"))


@pytest.mark.parametrize(
    ("name", "lacking"),
    [("django-ninja", "1.5.3"), ("pydantic", "2.3.0"), ("xlsxwriter", "3.2.0")],
    ids=["Status", "uploaded files", "autofit's limit"],
)
def test_releases_that_lack_what_we_use_are_ruled_out(name, lacking):
    (wanted,) = [each for each in map(Requirement, PROJECT["dependencies"]) if each.name == name]
    assert lacking not in wanted.specifier
