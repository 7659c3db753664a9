MAX_CUSTOMERS = {"htsp": 1000, "pl-htsp": 100, "mlpl-htsp": 150, "literal": 60}

# The LP also grows with the tour's length: it has a trip for each arc and time, and a speed for each time.
MAX_TRIPS = {"fast": 4_000_000, "literal": 800_000}
MAX_TIMES = 1500
