"""Travel times along the roads of an OpenStreetMap extract."""

from routing.storage.osm import MAX_EXTRACT_BYTES
from routing.traffic.roads.build import build_network
from routing.traffic.roads.network import Network
from routing.traffic.roads.source import RoadSource
from routing.traffic.roads.speeds import ROAD_CLASSES, RoadSpeeds

__all__ = ["MAX_EXTRACT_BYTES", "ROAD_CLASSES", "Network", "RoadSource", "RoadSpeeds", "build_network"]
