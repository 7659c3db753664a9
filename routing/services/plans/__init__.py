"""Runs, and the plan that is chosen from them."""
