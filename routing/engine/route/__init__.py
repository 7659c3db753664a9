"""Tours and plans: their times, the rules they break, their rank and what is said of them."""
