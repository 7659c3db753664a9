"""What is stored and shown of a plan."""
