"""Our methods beside other solvers: `python -m benchmarks.peers`. The peers come with the `peers` extra."""
