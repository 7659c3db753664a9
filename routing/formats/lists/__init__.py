"""The steps from a grid of cells to the places of a customer list or a site list."""
