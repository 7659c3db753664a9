"""Addresses as they are written."""
