from routing.engine.bounds.limits import MAX_CUSTOMERS, MAX_MEGABYTES

PROVES_CUSTOMERS = 20
"""Expect a proof up to this size. Many larger days get one too."""

__all__ = ["MAX_CUSTOMERS", "MAX_MEGABYTES", "PROVES_CUSTOMERS"]
