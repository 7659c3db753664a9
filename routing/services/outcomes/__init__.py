"""How a day ended: closing it, the result of each order, carrying orders over, and the figures of weeks."""
