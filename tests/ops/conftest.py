import pytest

from tests.ops.probe.client import VARIABLES, Probe
from tests.stack import Stack


@pytest.fixture(scope="session")
def install(tmp_path_factory):
    """An install of its own for the tests that kill its processes."""
    with Stack(tmp_path_factory.mktemp("inställ #1 "), TDTSP_JOB_MEMORY_MB=1000, **VARIABLES) as running:
        yield running


@pytest.fixture
def probe(install):
    return Probe(install.wait_until_healthy().url)


@pytest.fixture
def sign_in(db, settings):
    settings.SIGN_IN = True
