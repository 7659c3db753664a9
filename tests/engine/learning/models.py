import numpy as np

from routing.engine.learning import EtaModel, Zone
from routing.engine.learning.network import EtaNetwork


def two_zone_model(etas=(20.0, 60.0), mae=11.0, r2=0.5, customers=4):
    """Trained, as it were, for 08:00: `etas` minutes after the start south and north of latitude 51.525."""
    zones = [Zone(51.5, 0.0, 0.0, mae, mae), Zone(51.55, 0.0, 0.0, mae, mae)]
    network = EtaNetwork(np.zeros((2, 5)), np.zeros(5), np.zeros((5, 2)), np.array(etas))
    return EtaModel(480.0, "", 0, 600, 60, customers, {2: r2}, zones, network)
