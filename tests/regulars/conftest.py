import pytest


@pytest.fixture(autouse=True)
def on_the_clock(clock):
    """No test here depends on the hour at which it runs."""
