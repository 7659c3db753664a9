"""Travel times corrected by the legs that were really driven."""
