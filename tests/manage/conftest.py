import pytest

from tests.factories import make_city


@pytest.fixture(autouse=True)
def _database(db):
    pass


@pytest.fixture
def city():
    return make_city()
