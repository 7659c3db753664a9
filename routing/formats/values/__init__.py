"""From the text of cells to amounts, times, positions and ids."""
