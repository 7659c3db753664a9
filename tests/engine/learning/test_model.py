import json
import subprocess
import sys

import pytest

from routing.engine.errors import InputError
from routing.engine.learning import EtaModel
from routing.engine.model.problem import Problem
from tests.engine.days import ring_day
from tests.engine.learning.models import two_zone_model


def test_a_model_survives_json():
    stored = two_zone_model().to_json()
    model = EtaModel.from_json(json.loads(json.dumps(stored)))
    assert model.to_json() == stored
    assert model.predict(ring_day())[0].tolist() == [500, 500, 540, 540]


@pytest.mark.parametrize("key", two_zone_model().to_json())
@pytest.mark.parametrize("value", [None, [], {}, float("nan"), [[1], [2, 3]], ["1", "2"], [1e400, 1]])
def test_a_damaged_model_is_refused(key, value):
    with pytest.raises(InputError):
        EtaModel.from_json({**two_zone_model().to_json(), key: value})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([], "not a tdtsp model"),
        ({"format": "tdtsp-model", "version": 2}, "version 2"),
        ({**two_zone_model().to_json(), "output_bias": [1, 2, 3]}, "output_bias"),
        ({**two_zone_model().to_json(), "zone_mae": [1, -1]}, "zone_mae"),
    ],
)
def test_the_refusal_names_the_cause(data, message):
    with pytest.raises(InputError, match=message):
        EtaModel.from_json(data)


def test_it_warns_of_a_day_unlike_its_training():
    day, model = ring_day(), two_zone_model()
    assert model.warnings_for(day) == []
    assert "another profile" in model.warnings_for(Problem(day.places, day.times, 480, "sunday"))[0]
    assert "08:00, not 09:30" in model.warnings_for(day.starting_at(570))[0]
    assert "days of 50 customers" in two_zone_model(customers=50).warnings_for(day)[0]


def test_etas_move_with_the_start():
    assert two_zone_model().predict(ring_day(start=600))[0][0] == 620


def test_using_a_model_does_not_load_scikit_learn():
    code = "import sys, routing.engine.paper; sys.exit('sklearn' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
