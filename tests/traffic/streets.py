"""Small road networks on the equator. A point is (east, north) in kilometres, and ways are numbered from 1."""

from xml.sax.saxutils import quoteattr

from routing.engine.model.place import Place
from routing.traffic.roads import ROAD_CLASSES, RoadSpeeds

KM = 1 / 111.19508
AT_THE_LIMIT = RoadSpeeds.from_json({"classes": {name: {"percent": [100] * 24} for name in ROAD_CLASSES}})


def road(*points, **tags):
    """By default a kilometre takes a minute at the limit."""
    return points, {"highway": "residential", "maxspeed": "60", **tags}


def block(**tags):
    """Way 1, with `tags`, runs 1 km east from (0, 0). Way 2 joins the same ends in 3 km."""
    return [road((0, 0), (1, 0), **tags), road((0, 0), (0, 1), (1, 1), (1, 0))]


def places(*points):
    return [Place(f"c{k}" if k else "depot", lat=y * KM, lon=x * KM) for k, (x, y) in enumerate(points)]


def write_extract(path, roads, node_tags=None, missing=(), first_id=1, nodes_last=False, relations=()):
    """A relation is (tags, members), and a member is a role with a way's number or a node's point."""

    def written(tags):
        return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items() if v is not None)

    ids = {point: k for k, point in enumerate({point: 0 for points, _ in roads for point in points}, first_id)}
    nodes = [
        f'<node id="{k}" lat="{y * KM:.7f}" lon="{x * KM:.7f}">{written((node_tags or {}).get((x, y), {}))}</node>'
        for (x, y), k in ids.items()
        if (x, y) not in missing
    ]
    ways = [
        f'<way id="{k}">' + "".join(f'<nd ref="{ids[point]}"/>' for point in points) + f"{written(tags)}</way>"
        for k, (points, tags) in enumerate(roads, 1)
    ]
    body = ways[::-1] + nodes[::-1] if nodes_last else nodes + ways
    for k, (tags, members) in enumerate(relations, 1):
        refs = [("way", ref, role) if isinstance(ref, int) else ("node", ids[ref], role) for role, ref in members]
        listed = "".join(f'<member type="{kind}" ref="{ref}" role="{role}"/>' for kind, ref, role in refs)
        body.append(f'<relation id="{k}">{listed}{written(tags)}</relation>')
    path.write_text('<?xml version="1.0"?>\n<osm version="0.6">\n' + "\n".join(body) + "\n</osm>\n")
    return path
