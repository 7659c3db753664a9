"""HTSP, PL-HTSP and MLPL-HTSP, from Adamo, Ghiani, Greco and Guerriero. See docs/paper.md."""

from routing.engine.paper.heuristics import htsp, lp_text, mlpl_htsp, pl_htsp, warm_up
from routing.engine.paper.limits import MAX_CUSTOMERS

__all__ = ["MAX_CUSTOMERS", "htsp", "lp_text", "mlpl_htsp", "pl_htsp", "warm_up"]
