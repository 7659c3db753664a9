"""Learning when the van reaches each zone of a city. Only `fit_model` and `train` load scikit-learn."""

from routing.engine.learning.days import LabelledDay, check_training, draw_days, label_day
from routing.engine.learning.model import EtaModel, Zone
from routing.engine.learning.past_tours import warm_up
from routing.engine.learning.training import fit_model, train

__all__ = [
    "EtaModel",
    "LabelledDay",
    "Zone",
    "check_training",
    "draw_days",
    "fit_model",
    "label_day",
    "train",
    "warm_up",
]
