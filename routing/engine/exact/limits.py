PROVES_CUSTOMERS = 20
"""Expect a proof up to this size. Many larger days get one too."""
