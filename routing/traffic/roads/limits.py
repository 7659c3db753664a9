from routing.engine.errors import TooLargeError

MAX_ROAD_POINTS = 5_000_000
MAX_SNAP_METRES = 500.0

LONGEST_PIECE_METRES = 200.0
"""Between two points of a segment. It bounds the search for the nearest piece."""
LONGEST_SEGMENT_METRES = 1000.0
SLOWEST_KMH = 1.0
"""No segment takes over an hour, so no change of speed between two hours can break FIFO."""


def check_points(count: int) -> None:
    if count > MAX_ROAD_POINTS:
        raise TooLargeError(
            f"The extract's roads have more than {MAX_ROAD_POINTS:,} points. Cut it down to the area you deliver in."
        )
