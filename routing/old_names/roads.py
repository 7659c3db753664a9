from routing.traffic.roads.tags import Tags, passage


def blocks(tags: Tags) -> bool:
    """Whether a barrier node stops every van."""
    return passage(tags) == "closed"
