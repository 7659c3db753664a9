"""What a lower bound says of a tour, in the same words everywhere."""

import math


def against_bound(gap_percent: float, proven: bool, late: bool) -> str:
    """A bound holds only for tours that are no later, so of a late tour it never says "best possible" unproven."""
    if proven:
        return "proven to be the best possible for these travel times"
    if late and not round(gap_percent, 4):
        return "and no tour that is as punctual is quicker"
    # Rounded up, so that "at most" stays true.
    gap = f"{math.ceil(round(gap_percent * 10, 6)) / 10:.1f}%"
    return f"at most {gap} from the {'quickest tour that is as punctual' if late else 'best possible'}"
