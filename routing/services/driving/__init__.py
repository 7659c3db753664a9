"""The day on the road: drivers' links and ticks, where the vans are, and planning the rest."""
