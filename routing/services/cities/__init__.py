"""A city with its sites, vehicles and addresses."""
