import pytest

from routing.traffic.demo import CITIES
from tdtsp_web.cli import main
from tests.browser.setup import places_csv


@pytest.fixture
def tdtsp(capsys, tmp_path, monkeypatch):
    """Runs the command in a folder with `sites.csv`, checks its exit status and gives what it printed."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sites.csv").write_bytes(places_csv(CITIES["paris"].sites(8)))

    def run(*args, status=0):
        returned = main(list(map(str, args)))
        printed = capsys.readouterr()
        assert returned == status, printed.err
        return printed

    return run
