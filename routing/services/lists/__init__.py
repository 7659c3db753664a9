"""Customer lists, from an upload to the last edit."""
