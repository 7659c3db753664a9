"""Who may do what. One middleware enforces it for every route."""
