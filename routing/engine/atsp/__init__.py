"""The asymmetric TSP on a fixed matrix, solved exactly."""

from routing.engine.atsp.solve import AtspResult, solve_atsp, warm_up

__all__ = ["AtspResult", "solve_atsp", "warm_up"]
