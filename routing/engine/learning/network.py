from typing import NamedTuple

import numpy as np

from routing.engine.numerics.arrays import Floats


class EtaNetwork(NamedTuple):
    """One hidden tanh layer from zone counts to zone ETAs. The scaling of both is folded into the weights."""

    hidden_weights: Floats
    hidden_bias: Floats
    output_weights: Floats
    output_bias: Floats

    def predict(self, counts: Floats) -> Floats:
        return np.tanh(counts @ self.hidden_weights + self.hidden_bias) @ self.output_weights + self.output_bias
