def warm_up() -> None:
    """Loads or compiles the road kernels."""
