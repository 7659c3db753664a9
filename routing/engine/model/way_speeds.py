from collections.abc import Mapping

WaySpeeds = Mapping[int, Mapping[int, float]]
"""Measured km/h by OpenStreetMap way id, then by hour of the day (0 to 23). Hours may be missing."""
