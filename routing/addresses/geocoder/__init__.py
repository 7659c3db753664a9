"""The user's own Nominatim, Photon or Pelias."""
