"""Finding places by their address: in an extract's `book`, or with the user's own `geocoder`. No Django."""
