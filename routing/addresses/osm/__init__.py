"""What an OpenStreetMap extract says about addresses."""
