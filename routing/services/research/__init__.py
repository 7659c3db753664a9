"""Models, experiments and comparing."""
