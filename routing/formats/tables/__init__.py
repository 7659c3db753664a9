"""What the readers of travel times and speeds are built from."""
