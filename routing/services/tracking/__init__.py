"""Telling the customer: a link for each order, and the mail that carries it."""
