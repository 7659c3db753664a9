"""The travel times in the rows of a table whose shape is known."""
