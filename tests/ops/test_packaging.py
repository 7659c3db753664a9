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
LINUX, INTEL_MAC, ARM_MAC = ("linux", "x86_64"), ("darwin", "x86_64"), ("darwin", "arm64")
# Answers questions as that version on that machine would, and stops the script when asked for an environment.
PYTHON = """#!/bin/sh
[ "$1" = -c ] || {{ echo "picked 3.{minor}"; exit 1; }}
exec {real} -c "import sys, platform, sysconfig; sysconfig.get_config_vars()
sys.version_info, sys.platform, platform.machine = (3, {minor}, 0), '{system}', lambda: '{machine}'
$2"
"""


def set_up(folder, machine, pythons):
    """Runs scripts/environment where the only Pythons are these, by path and minor version."""
    shutil.copytree(ROOT / "scripts", folder / "scripts")
    for name in ("bin", "routing", ".venv/bin"):
        (folder / name).mkdir(parents=True)
    for name in ("pyproject.toml", "requirements.lock"):
        shutil.copy(ROOT / name, folder)
    for tool in ("dirname", "grep", "sort", "xargs", "cat", "cksum"):
        (folder / "bin" / tool).symlink_to(shutil.which(tool))
    (folder / ".venv/made-in").write_text(str(folder.resolve()))
    for path, minor in pythons.items():
        (folder / path).write_text(
            PYTHON.format(real=sys.executable, minor=minor, system=machine[0], machine=machine[1])
        )
        (folder / path).chmod(0o755)
    script = folder / "scripts/environment"
    return subprocess.run([script], env={"PATH": str(folder / "bin")}, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("machine", "pythons", "picked"),
    [
        (LINUX, {"bin/python3": 12, "bin/python3.13": 13}, 12),
        (LINUX, {"bin/python3": 15, "bin/python3.14": 14}, 14),
        (LINUX, {"bin/python3": 10, "bin/python3.11": 11}, 11),
        (ARM_MAC, {"bin/python3": 14, "bin/python3.13": 13}, 14),
        (INTEL_MAC, {"bin/python3": 14, "bin/python3.13": 13}, 13),
        (LINUX, {".venv/bin/python": 15, "bin/python3.12": 12}, 12),
    ],
)
def test_a_python_that_our_dependencies_have_wheels_for_is_picked(tmp_path, machine, pythons, picked):
    assert set_up(tmp_path, machine, pythons).stdout == f"picked 3.{picked}\n"


def test_with_no_such_python_the_range_is_named(tmp_path):
    done = set_up(tmp_path, LINUX, {"bin/python3": 15})
    assert (done.returncode, done.stdout) == (1, "")
    assert "Python 3.11 to 3.14" in done.stderr
    assert list(SpecifierSet(PROJECT["requires-python"]).filter(["3.10", "3.11", "3.14.9", "3.15"])) == [
        "3.11",
        "3.14.9",
    ]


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
