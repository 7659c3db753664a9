"""Regular drivers: keeping returning customers on their usual van."""
