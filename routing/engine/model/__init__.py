"""What a day is made of: places, vehicles and travel times."""
