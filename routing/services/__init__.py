"""What a planner can do, once for the pages and the API, and the work that jobs do for it."""
