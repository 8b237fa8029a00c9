"""Small OpenStreetMap files for tests, drawn in metres east and north."""

import json
from xml.sax.saxutils import quoteattr

import osmium
from pyproj import Geod

from yardedit.formats import osm
from yardedit.model import ENDS, Port

RAIL = {"railway": "rail"}
_, _, _EAST = Geod(ellps="WGS84").inv(7, 51, 7.001, 51)
_, _, _NORTH = Geod(ellps="WGS84").inv(7, 51, 7, 51.001)


def lon_lat(east, north):
    return round(7 + east / _EAST / 1000, 7), round(51 + north / _NORTH / 1000, 7)


class Map:
    """`nodes` maps an id to (east, north) or (east, north, tags); `ways` an id to its nodes, or (nodes, more tags)."""

    def __init__(self, nodes, ways):
        self.nodes = {key: (*lon_lat(*facts[:2]), facts[2] if len(facts) > 2 else {}) for key, facts in nodes.items()}
        self.ways = {
            key: (facts, RAIL) if isinstance(facts, list) else (facts[0], RAIL | facts[1])
            for key, facts in ways.items()
        }

    def xml(self):
        def tags_of(tags):
            return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())

        lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
        for key, (lon, lat, tags) in self.nodes.items():
            lines.append(f'<node id="{key}" lat="{lat}" lon="{lon}">{tags_of(tags)}</node>')
        for key, (nodes, tags) in self.ways.items():
            members = "".join(f'<nd ref="{node}"/>' for node in nodes)
            lines.append(f'<way id="{key}">{members}{tags_of(tags)}</way>')
        return "\n".join([*lines, "</osm>"]).encode()

    def elements(self):
        """As Overpass lists them for `out body`."""
        nodes = [
            {"type": "node", "id": key, "lon": lon, "lat": lat, "tags": tags}
            for key, (lon, lat, tags) in self.nodes.items()
        ]
        return nodes + [{"type": "way", "id": key, "nodes": n, "tags": tags} for key, (n, tags) in self.ways.items()]

    def pbf(self, folder, in_order=False):
        path, header = folder / "map.osm.pbf", osmium.io.Header()
        if in_order:
            header.set("sorting", "Type_then_ID")
        with osmium.SimpleWriter(path, header=header, overwrite=True) as writer:
            for key, (lon, lat, tags) in sorted(self.nodes.items(), reverse=not in_order):
                writer.add_node(osmium.osm.mutable.Node(id=key, location=(lon, lat), tags=tags))
            for key, (nodes, tags) in sorted(self.ways.items(), reverse=not in_order):
                writer.add_way(osmium.osm.mutable.Way(id=key, nodes=nodes, tags=tags))
        return path.read_bytes()

    def open(self, **options):
        return osm.read_xml(self.xml(), **options)


def overpass(elements, **more):
    return json.dumps({"version": 0.6, "elements": elements, **more}).encode()


def turns_at(yard, node):
    """The turns as pairs of track ids, such as {"w1 w2"}."""
    return {" ".join(sorted((one.track, other.track))) for one, other in yard.nodes[node].turns}


def ends(yard):
    return {port for track in yard.tracks for end in ENDS if not yard.onward(port := Port(track, end))}


def finding(opened, topic, words):
    (found,) = (finding for finding in opened.report.about(topic) if words in finding.text)
    return found
