"""The steps from a grid of cells to vehicles, and from there to a list that fits them."""
