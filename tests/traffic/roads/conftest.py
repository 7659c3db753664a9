import pytest

from routing.traffic.roads import RoadSource, build_network
from tests.traffic.streets import AT_THE_LIMIT, places, write_extract


@pytest.fixture
def source_of(tmp_path):
    def build(roads, speeds=AT_THE_LIMIT, measured=None, store=None, **extract):
        return RoadSource(build_network(write_extract(tmp_path / "upload", roads, **extract)), speeds, measured, store)

    return build


@pytest.fixture
def there_and_back(source_of):
    """Minutes from one point to another at noon, and back."""

    def drive(roads, here=(0, 0), there=(1, 0), **options):
        times = source_of(roads, **options).travel(places(here, there)).times
        return round(times.minutes(0, 1, 720), 2), round(times.minutes(1, 0, 720), 2)

    return drive
