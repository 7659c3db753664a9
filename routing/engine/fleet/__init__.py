"""The search for several vans: string removal and annealing (Christiaens and Vanden Berghe 2020).

docs/search.md tells how it works.
"""

from routing.engine.fleet.fixed_matrix import fixed_matrix_plan
from routing.engine.fleet.run import search_fleet, warm_up

__all__ = ["fixed_matrix_plan", "search_fleet", "warm_up"]
