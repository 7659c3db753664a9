"""The files and caches that both addresses and traffic read. No Django."""
