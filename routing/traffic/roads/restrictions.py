"""What OpenStreetMap's turn restrictions mean for a delivery van."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from routing.traffic.roads.tags import VAN, Tags

Member = tuple[str, int, str]
"""Of a relation: `n` for a node or `w` for a way, its id, and its role."""

# `no_right_turn_on_red` and its like forbid no way.
_SIGN = re.compile(r"(no|only)_(left_turn|right_turn|straight_on|u_turn)|no_entry|no_exit")
_KEYS = (*(f"restriction:{vehicle}" for vehicle in VAN), "restriction")


class Restriction(NamedTuple):
    sign: str
    """Such as `no_left_turn`. Empty if it holds only at some times."""
    from_ways: list[int]
    via_nodes: list[int]
    via_ways: list[int]
    to_ways: list[int]


def restriction_of(tags: Tags, members: Sequence[Member]) -> Restriction | None:
    """None for a relation that does not bind a van."""
    exempt = {vehicle.strip() for vehicle in re.split("[;,]", tags.get("except", ""))}
    if tags.get("type") not in _KEYS or exempt & {*VAN, "delivery"}:
        return None
    sign = next((tags[key] for key in _KEYS if key in tags), "")
    if not _SIGN.fullmatch(sign):
        if not any(_SIGN.search(tags.get(f"{key}:conditional", "")) for key in _KEYS):
            return None
        sign = ""

    def ids(kind: str, role: str) -> list[int]:
        return [member[1] for member in members if member[::2] == (kind, role)]

    return Restriction(sign, ids("w", "from"), ids("n", "via"), ids("w", "via"), ids("w", "to"))
