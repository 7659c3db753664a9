"""Ways to get travel times: a table, roads or an estimate. No Django."""
