def warm_up() -> None:
    """Compile everything once, the default method first, so that no planner waits for it."""
    from routing.engine import solve
    from routing.traffic import warm

    solve.warm_up()
    warm.warm_up()
