"""Changing a day: proposals, and the one gate that gives a plan to the drivers. `driving` follows what they do."""
