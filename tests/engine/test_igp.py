import numpy as np
import pytest

from routing.engine.model.igp import StepSpeeds


def random_speeds(random):
    count = random.integers(1, 8)
    return StepSpeeds(tuple(np.cumsum(random.uniform(0.5, 20, count))), tuple(random.uniform(0.05, 3, count)))


def integral(speeds, begin, end):
    edges = np.clip([-np.inf, *speeds.times[1:], np.inf], begin, end)
    return np.diff(edges) @ speeds.values


def test_a_trip_changes_speed_as_it_crosses_periods():
    # 10 in the first 5 minutes, 10 in the next 10, and 2 in the last 4.
    assert StepSpeeds((0, 10, 20), (2, 1, 0.5)).minutes(22, 5) == 19


@pytest.mark.parametrize("seed", range(5))
def test_the_speed_integrates_to_the_length_over_a_trip(seed):
    random = np.random.default_rng(seed)
    for _ in range(200):
        speeds, length = random_speeds(random), random.choice([0, random.uniform(0, 100)])
        departure = random.choice([random.uniform(-10, 120), random.choice(speeds.times)])
        assert integral(speeds, departure, departure + speeds.minutes(length, departure)) == pytest.approx(length)


@pytest.mark.parametrize("seed", range(5))
def test_leaving_later_never_arrives_earlier(seed):
    speeds = random_speeds(np.random.default_rng(seed))
    arrivals = [departure + speeds.minutes(17, departure) for departure in np.linspace(-10, 120, 400)]
    assert (np.diff(arrivals) > 0).all()


@pytest.mark.parametrize(("times", "values"), [((), ()), ((0, 0), (1, 1)), ((0,), (1, 2)), ((0,), (0,))])
def test_it_refuses_speeds_that_make_no_sense(times, values):
    with pytest.raises(ValueError):
        StepSpeeds(times, values)
