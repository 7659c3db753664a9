import routing  # noqa: F401  (it keeps old imports working, for this package too)
