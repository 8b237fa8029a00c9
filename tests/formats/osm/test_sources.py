"""The same station reads the same from every format, and a broken file says why."""

import gc
import re

import osmium
import pytest

from tests.formats.osm.mapping import Map, fault, finding, overpass
from yardedit.formats import limits, osm
from yardedit.formats.osm import pbf_source, xml_source
from yardedit.model import Cancelled, FileError


def station(sign=1):
    nodes = {
        1: (0, 0),
        2: (100, 0, {"railway": "switch", "ref": "Süd 1"}),
        3: (200, 0, {"railway": "signal", "railway:signal:direction": "backward"}),
        4: (300, 0),
        5: (300, 20, {"railway": "buffer_stop"}),
    }
    ways = {1: ([1, 2, 3, 4], {"maxspeed": "60"}), 2: ([2, 5], {"service": "spur"})}
    return Map(
        {sign * key: facts for key, facts in nodes.items()},
        {sign * key: ([sign * node for node in members], tags) for key, (members, tags) in ways.items()},
    )


STATION = station()
YARD = STATION.open().yard
NODES, WAYS = STATION.elements()[:5], STATION.elements()[5:]


def without(key, elements):
    return [{name: value for name, value in element.items() if name != key} for element in elements]


def with_geometry(ways):
    places = {node["id"]: {"lat": node["lat"], "lon": node["lon"]} for node in NODES}
    return [way | {"geometry": [places[node] for node in way["nodes"]]} for way in ways]


def lengths(yard):
    return {track.id: track.length for track in yard.tracks.values()}


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("small", [0, 10**6], ids=["filtered", "whole"])
def test_every_format_gives_the_same_yard(sign, small, tmp_path, monkeypatch):
    monkeypatch.setattr(pbf_source, "_SMALL", small)
    drawn = station(sign)
    yard = drawn.open().yard
    assert (yard.nodes[f"n{2 * sign}"].name, len(yard.tracks), len(yard.markers)) == ("Süd 1", 3, 1)
    assert osm.read_pbf(drawn.pbf(tmp_path)).yard == yard
    assert osm.read_pbf(drawn.pbf(tmp_path, in_order=True)).yard == yard
    assert osm.read_overpass_json(overpass(drawn.elements())).yard == yard


@pytest.mark.parametrize(
    "elements",
    [
        WAYS[::-1] + NODES,
        NODES + WAYS + without("tags", NODES + WAYS),
        without("tags", NODES + WAYS) + NODES + WAYS,
        with_geometry(WAYS) + NODES[1:3] + NODES[4:],
        without("nodes", with_geometry(WAYS)) + NODES,
        [*NODES, *WAYS, {"type": "relation", "id": 1, "members": []}, {"type": "way", "id": 9, "nodes": [1, 5]}],
        NODES + [way | {"type": "Way", "nodes": [float(node) for node in way["nodes"]]} for way in WAYS],
    ],
    ids=["ways first", "then out skel", "out skel first", "out geom", "out tags geom", "others", "re-saved"],
)
def test_the_forms_of_overpass(elements):
    assert osm.read_overpass_json(overpass(elements)).yard == YARD


@pytest.mark.parametrize(
    "elements",
    [WAYS + without("tags", NODES), with_geometry(WAYS), without("nodes", with_geometry(WAYS))],
    ids=["out skel", "out geom", "out tags geom"],
)
def test_nodes_without_tags_give_the_tracks_and_a_warning(elements):
    opened = osm.read_overpass_json(overpass(elements))
    assert lengths(opened.yard) == lengths(YARD)
    assert finding(opened, "warning", "no node has tags")


def test_a_file_with_no_tags_at_all_is_taken_for_track():
    opened = osm.read_overpass_json(overpass(without("tags", NODES + WAYS)))
    assert lengths(opened.yard) == lengths(YARD)
    assert finding(opened, "guessed", "no way has tags")


def test_roads_are_not_taken_for_track():
    with pytest.raises(FileError, match="no ways of railway=rail"):
        osm.read_xml(STATION.xml().replace(b'"railway"', b'"highway"').replace(b"maxspeed", b"lit"))


def test_geometry_that_was_cropped_leaves_a_gap():
    way = with_geometry(WAYS)[0]
    way["geometry"][0] = None
    assert osm.read_overpass_json(overpass([way])).yard.tracks["w1"].length == pytest.approx(200, abs=0.02)


def test_geometry_on_the_ways_in_xml():
    text = re.sub(r"<node.*\n", "", STATION.xml().decode())
    for key, (lon, lat, _) in STATION.nodes.items():
        text = text.replace(f'ref="{key}"', f'ref="{key}" lat="{lat}" lon="{lon}"')
    assert lengths(osm.read_xml(text.encode()).yard) == lengths(YARD)


@pytest.mark.parametrize("mark", [b'action="delete"', b'visible="false"'])
def test_what_was_deleted_in_an_editor_stays_out(mark):
    data = STATION.xml().replace(b'<way id="2"', b'<way id="2" ' + mark).replace(b'id="1"', b'id="1" action="modify"')
    assert list(osm.read_xml(data).yard.tracks) == ["w1"]


def as_pbf(data, folder, suffix):
    with osmium.SimpleWriter(path := folder / f"map.{suffix}.pbf") as writer:
        for found in osmium.FileProcessor(osmium.io.FileBuffer(data, "osm")):
            writer.add(found)
    return path.read_bytes()


def as_json(data):
    def element(found):
        facts = {"id": found.id, "version": found.version, "visible": found.visible, "tags": dict(found.tags)}
        if found.is_way():
            return facts | {"type": "way", "nodes": [node.ref for node in found.nodes]}
        return facts | {"type": "node"} | ({"lon": found.lon, "lat": found.lat} if found.location.valid() else {})

    return overpass(list(map(element, osmium.FileProcessor(osmium.io.FileBuffer(data, "osm")))))


GONE = b'<way id="2" version="2" visible="false"></way>'
WAY = b'<way id="2" version="%d"><nd ref="2"/><nd ref="3"/><tag k="%s" v="rail"/></way>'


@pytest.mark.parametrize(
    ("old", "new", "tracks"),
    [
        (GONE, GONE, 3),
        (GONE, WAY % (2, b"was:railway"), 3),
        (GONE, GONE + WAY % (10, b"railway"), 4),
        (GONE, WAY % (10, b"railway") + GONE, 4),
    ],
    ids=["deleted", "no railway any more", "restored", "out of order"],
)
def test_only_the_last_version_of_a_way_counts(old, new, tracks, tmp_path, monkeypatch):
    data = fault("history").replace(old, new)
    yard = osm.read_xml(data).yard
    assert len(yard.tracks) == tracks
    assert osm.read_overpass_json(as_json(data)).yard == yard
    assert osm.read_pbf(as_pbf(data, tmp_path, "osm")).yard == yard
    monkeypatch.setattr(pbf_source, "_SMALL", 0)
    assert osm.read_pbf(as_pbf(data, tmp_path, "osh")).yard == yard


def test_only_the_last_version_of_a_node_counts(tmp_path):
    later = b'<node id="1" version="3" lat="50" lon="10.001"/><node id="4" version="2" visible="false"/>'
    data = re.sub(rb'(node id="\d")', rb'\1 version="1"', fault("history")).replace(b"<way", later + b"<way", 1)
    yard = osm.read_xml(data).yard
    assert {node: yard.kind(node) for node in yard.nodes} == {"n1": "open_end", "n2": "joint", "n3": "open_end"}
    assert yard.tracks["w1"].geo[0] == (10.001, 50)
    assert osm.read_overpass_json(as_json(data)).yard == osm.read_pbf(as_pbf(data, tmp_path, "osh")).yard == yard


def test_a_broken_reference_costs_only_its_own_segment():
    opened = osm.read_xml(STATION.xml().replace(b'ref="4"', b'ref="four"'))
    assert opened.yard.tracks["w1_2"].end == "n3"
    assert finding(opened, "warning", "lacks").count == 1


def test_a_large_file_is_streamed_to_the_same_yard(monkeypatch):
    monkeypatch.setattr(xml_source, "_LARGEST_TREE", 0)
    assert STATION.open().yard == YARD


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(encoding):
    assert osm.read_xml(STATION.xml().decode().replace("\n", "\r\n").encode(encoding)).yard == YARD
    text = overpass(NODES + WAYS).decode().replace(r"\u00fc", "ü")
    assert osm.read_overpass_json(text.encode(encoding)).yard == YARD


def test_a_control_character_in_a_name_is_dropped():
    data = overpass(NODES + WAYS).replace(b"d 1", rb"d\u0000\ud800 1")
    assert osm.read_overpass_json(data).yard == YARD


def test_the_servers_remark_is_passed_on():
    opened = osm.read_xml(STATION.xml().replace(b"</osm>", b"<remark> Query timed\n out </remark></osm>"))
    assert finding(opened, "warning", "Query timed out")
    with pytest.raises(FileError, match="out of memory"):
        osm.read_overpass_json(overpass([], remark="out of memory"))


@pytest.mark.parametrize(
    ("read", "data", "cause"),
    [
        (osm.read_xml, b"", "empty"),
        (osm.read_xml, b"<osm/>", "no ways of railway=rail"),
        (osm.read_xml, STATION.xml()[:-90], "cut off"),
        (osm.read_xml, STATION.xml().replace(b'lat="51.0"', b'lat="51,0"'), "line 3: lat='51,0'"),
        (osm.read_xml, STATION.xml().replace(b'lat="51.0"', b'lat="91"'), "line 3: .* not a place"),
        (osm.read_xml, STATION.xml().replace(b'way id="2"', b'way id="x"'), "line 9: an id .* not 'x'"),
        (osm.read_overpass_json, b" ", "empty"),
        (osm.read_overpass_json, overpass(NODES)[:-9], "line 1: .* cut off"),
        (osm.read_overpass_json, b'{"a":\n,}', "line 2: the JSON is broken"),
        (osm.read_overpass_json, b"[" * 100_000, "nested"),
        (osm.read_overpass_json, b'{"type": "FeatureCollection"}', "not from Overpass"),
        (osm.read_overpass_json, overpass([NODES[0], NODES[1] | {"lat": None}]), "element 2"),
        (osm.read_overpass_json, overpass([7]), "element 1"),
        (osm.read_overpass_json, overpass(WAYS), "not their nodes"),
        (osm.read_pbf, b"", "empty"),
        (osm.read_pbf, b"not a map", "cut off or damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_name_their_cause(read, data, cause):
    with pytest.raises(FileError, match=cause):
        read(data)


def test_a_damaged_pbf_is_refused(tmp_path):
    data = STATION.pbf(tmp_path)
    for damaged in (data[:-1], data[:20], data[:-30] + bytes(30)):
        with pytest.raises(FileError, match="cut off or damaged"):
            osm.read_pbf(damaged)


def test_limits_hold_for_pbf_and_json(tmp_path, monkeypatch):
    data = STATION.pbf(tmp_path)
    monkeypatch.setattr(limits, "MAX_ELEMENTS", 4)
    for read, content in ((osm.read_pbf, data), (osm.read_overpass_json, overpass(NODES + WAYS))):
        with pytest.raises(FileError, match="limit of 4 elements"):
            read(content)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100)
    with pytest.raises(FileError, match="unpacks to more"):
        osm.read_pbf(data)


def test_progress_only_grows_and_can_cancel(tmp_path):
    data, fractions = STATION.pbf(tmp_path), []
    osm.read_pbf(data, progress=lambda fraction, _: fractions.append(fraction))
    assert fractions == sorted(fractions)
    assert 0.5 < fractions[-1] <= 1

    def cancel(fraction, doing):
        raise Cancelled

    with pytest.raises(Cancelled):
        osm.read_pbf(data, progress=cancel)
    assert gc.isenabled()
