"""Small OpenStreetMap files for tests, drawn in metres east and north."""

import json
import math
from pathlib import Path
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
    """`nodes` maps an id to (east, north) or (east, north, tags); `ways` an id to its nodes, or (nodes, more tags).

    A restriction is (from way, via node, to way, its value or its tags).
    """

    def __init__(self, nodes, ways, restrictions=()):
        self.relations = {
            key: (
                [("way", start, "from"), ("node", via, "via"), ("way", stop, "to")],
                {"type": "restriction"} | ({"restriction": rule} if isinstance(rule, str) else rule),
            )
            for key, (start, via, stop, rule) in enumerate(restrictions, 1)
        }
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
        for key, (members, tags) in self.relations.items():
            listed = "".join(f'<member type="{kind}" ref="{ref}" role="{role}"/>' for kind, ref, role in members)
            lines.append(f'<relation id="{key}">{listed}{tags_of(tags)}</relation>')
        return "\n".join([*lines, "</osm>"]).encode()

    def elements(self):
        """As Overpass lists them for `out body`."""
        nodes = [
            {"type": "node", "id": key, "lon": lon, "lat": lat, "tags": tags}
            for key, (lon, lat, tags) in self.nodes.items()
        ]
        ways = [{"type": "way", "id": key, "nodes": n, "tags": tags} for key, (n, tags) in self.ways.items()]
        relations = [
            {
                "type": "relation",
                "id": key,
                "members": [dict(zip(("type", "ref", "role"), each, strict=True)) for each in members],
                "tags": tags,
            }
            for key, (members, tags) in self.relations.items()
        ]
        return nodes + ways + relations

    def pbf(self, folder, in_order=False):
        path, header = folder / "map.osm.pbf", osmium.io.Header()
        if in_order:
            header.set("sorting", "Type_then_ID")
        with osmium.SimpleWriter(path, header=header, overwrite=True) as writer:
            for key, (lon, lat, tags) in sorted(self.nodes.items(), reverse=not in_order):
                writer.add_node(osmium.osm.mutable.Node(id=key, location=(lon, lat), tags=tags))
            for key, (nodes, tags) in sorted(self.ways.items(), reverse=not in_order):
                writer.add_way(osmium.osm.mutable.Way(id=key, nodes=nodes, tags=tags))
            for key, (members, tags) in self.relations.items():
                listed = [(kind[0], ref, role) for kind, ref, role in members]
                writer.add_relation(osmium.osm.mutable.Relation(id=key, members=listed, tags=tags))
        return path.read_bytes()

    def open(self, **options):
        return osm.read_xml(self.xml(), **options)


def fault(name):
    return (Path(__file__).parent / f"faults/{name}.osm").read_bytes()


def star(tags, *bearings, turned=0, ways=None, restrictions=()):
    """Ways w1, w2, … leave node 9 at these angles. `ways` gives some of them more tags."""
    angles = [math.radians(bearing + turned) for bearing in bearings]
    nodes = {index: (100 * math.cos(angle), 100 * math.sin(angle)) for index, angle in enumerate(angles, 1)}
    legs = {index: ([9, index], (ways or {}).get(index, {})) for index in nodes}
    return Map(nodes | {9: (0, 0, tags)}, legs, restrictions)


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


def two_yards(landmarks=None):
    """Two fans of six sidings, w101… and w201…, that lie 3 km apart on one line."""
    named = {900: (300, 30, {"railway": "yard", "name": "Süd"}), 901: (3300, 30, {"railway": "yard", "name": "Nord"})}
    nodes = {1: (-2000, 0), 2: (6000, 0)} | (landmarks or named)
    ways, line = {}, []
    for first, east in ((100, 0), (200, 3000)):
        for number in range(1, 7):
            key, aside = first + number, 5 * (7 - number)
            nodes[key], nodes[key + 10] = (east + 20 * number, 0), (east + 20 * number + 5 * aside, aside)
            nodes[key + 20] = (east + 700, aside, {"railway": "buffer_stop"})
            ways[key] = ([key, key + 10, key + 20], {"service": "yard"})
            line.append(key)
    return Map(nodes, ways | {1: ([1, *line, 2], {"usage": "main"})})
