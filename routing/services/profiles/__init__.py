"""A city's travel times, and what they learn from driven legs."""
