"""The first pass over an extract: its nodes and relations."""

from dataclasses import dataclass, field

import osmium

from routing.engine.progress import Progress
from routing.traffic.roads.restrictions import Restriction, restriction_of
from routing.traffic.roads.scenery import kind_of
from routing.traffic.roads.tags import passage


@dataclass
class Notes:
    """What nodes and relations say about the ways."""

    barriers: dict[int, str] = field(default_factory=dict)
    restrictions: list[Restriction] = field(default_factory=list)
    areas: list[tuple[str, list[int]]] = field(default_factory=list)
    """The kind of each multipolygon of the scenery, and its ways."""


def read_notes(file: osmium.io.File, locations: osmium.NodeLocationsForWays, progress: Progress) -> Notes:
    """Also fills `locations`. Nodes get a pass before the ways', because Overpass may write them last."""
    progress(0, "Reading the extract's points")
    notes = Notes()
    objects = osmium.FileProcessor(file, osmium.osm.NODE | osmium.osm.RELATION).with_filter(locations)
    barriers = osmium.filter.KeyFilter("barrier")
    barriers.enable_for(osmium.osm.NODE)
    for item in objects.with_filter(barriers):
        progress(0.1, "Reading the extract's points")
        if not isinstance(item, osmium.osm.Relation):
            if (through := passage(tags_of(item))) != "open":
                notes.barriers[item.id] = through
        elif (relation := item.tags.get("type") or "").startswith("restriction"):
            if restriction := restriction_of(tags_of(item), [(m.type, m.ref, m.role) for m in item.members]):
                notes.restrictions.append(restriction)
        elif relation == "multipolygon" and (kind := kind_of(tags_of(item))):
            notes.areas.append((kind, [member.ref for member in item.members if member.type == "w"]))
    return notes


def tags_of(item: osmium.osm.OSMObject | osmium.osm.Changeset) -> dict[str, str]:
    """Quicker than `dict(item.tags)`, which looks each key up again."""
    return dict(iter(item.tags))
