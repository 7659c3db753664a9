"""Vehicles files. `reading.read_vehicles` is the way in."""
