"""Which form a table has, and what its headings and notes say."""
