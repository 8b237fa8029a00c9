"""Our extension: one element that holds what railML has no place for.

Where it refines something that railML does hold, it counts only while the two agree, since another program may
have edited railML's own elements.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Final

from yardedit.formats.railml import particulars, records, snapshot, views
from yardedit.formats.railml.document import flag, length, number, word
from yardedit.formats.railml.output import Ids, Lines, Value, decimal, in_order
from yardedit.formats.railml.records import NAMESPACE, children, read_record, read_records, write_records
from yardedit.formats.railml.screen import Screen
from yardedit.formats.railml.survey import Survey
from yardedit.formats.report import Report
from yardedit.formats.xml_input import Xml, fault
from yardedit.model import (
    ENDS,
    TOLERANCE,
    Change,
    EditError,
    End,
    Marker,
    Node,
    Plan,
    Port,
    Properties,
    Road,
    Track,
    Vehicle,
    Yard,
)
from yardedit.model.elements import USUAL_CLEARANCE

FORMAT_VERSION: Final = 2


@dataclass(frozen=True)
class Dialect:
    """What a generation of railML can hold by itself."""

    track_types: tuple[str, ...]
    usual_track_type: str
    """For a track of no type that railML knows."""
    marker_sides: tuple[str, ...]
    """The kinds of marker whose side it holds."""
    clearances: bool
    length_decimals: int | None = None
    speed_decimals: int | None = None
    roads: bool = False

    def holds(self, road: Road) -> bool:
        """Nothing in railML tells a road of one track from that track."""
        return self.roads and len(road.tracks) > 1

    def track_type(self, track: Track) -> str:
        """The role comes before the usage, because routes depend on it."""
        if track.role == "connecting":
            return "connectingTrack"
        return track.usage if track.usage in self.track_types else self.usual_track_type

    def metres(self, value: float) -> float:
        return float(decimal(value)) if self.length_decimals is None else round(value, self.length_decimals)

    def speed(self, value: float | None) -> float | None:
        if value is None or self.speed_decimals is None:
            return value and float(decimal(value))
        return max(round(value, self.speed_decimals), 10.0**-self.speed_decimals)


def clearance_position(track: Track, end: End) -> float:
    reach = min(track.clearance(end), track.length)
    return reach if end == "begin" else track.length - reach


def namespaces(plain: bool) -> dict[str, Value]:
    return {} if plain else {"xmlns:ye": NAMESPACE}


# Writing


def write(
    lines: Lines,
    yard: Yard,
    ids: Ids,
    dialect: Dialect,
    unwritten: Mapping[str, Collection[Port]],
    screen: Screen,
    version: int = FORMAT_VERSION,
) -> None:
    """`unwritten` has the nodes that no element of railML stands for, with the ports that it takes to find them."""
    values = _times(yard.properties) | {"screenLeft": screen.left or None, "screenTop": screen.top or None}
    with lines.within("ye:yard", formatVersion=version, scale=yard.properties.scale, **values):
        for item_id, xml_id in ids.aliases.items():
            lines.add("ye:alias", ref=xml_id, item=item_id)
        for node in in_order(yard.nodes.values()):
            if node.id in unwritten or (node.buffer_stop and node.turns):
                _write_node(lines, node, unwritten.get(node.id) or yard.ports(node.id)[:1], ids)
        for track in in_order(yard.tracks.values()):
            _write_details(lines, "ye:track", track.id, _track_details(track, dialect))
        for marker in in_order(yard.markers.values()):
            _write_details(lines, "ye:marker", marker.id, _marker_details(marker, dialect))
        particulars.write(lines, yard, screen)
        write_records(lines, (road for road in in_order(yard.roads.values()) if not dialect.holds(road)))
        _write_furniture(lines, yard, version)


def write_whole(lines: Lines, yard: Yard, digest: str) -> None:
    """For an export that gives an imported file back: see `snapshot`."""
    own = yard.properties
    values: dict[str, Value] = {"xmlns:ye": NAMESPACE, "formatVersion": FORMAT_VERSION, "digest": digest}
    with lines.within(
        "ye:yard", **values, name=own.name or None, credit=own.credit or None, scale=own.scale, **_times(own)
    ):
        snapshot.write_items(lines, yard)
        write_records(lines, in_order(yard.roads.values()))
        _write_furniture(lines, yard, FORMAT_VERSION)


def _write_furniture(lines: Lines, yard: Yard, version: int) -> None:
    write_records(lines, in_order(yard.vehicles.values()))
    write_records(lines, in_order(yard.notes.values()))
    write_records(lines, in_order(yard.backdrops.values()))
    with lines.within("ye:plan"):
        write_records(lines, map(records.as_version_1, yard.plan.steps) if version == 1 else yard.plan.steps)
    views.write(lines, yard)
    snapshot.write_source(lines, yard)


def _times(properties: Properties) -> dict[str, Value]:
    return {
        "speed": properties.speed,
        "acceleration": properties.acceleration,
        "reversalTime": properties.reversal_time,
        "couplingTime": properties.coupling_time or None,
        "defaultClearance": None if properties.default_clearance == USUAL_CLEARANCE else properties.default_clearance,
    }


def _write_node(lines: Lines, node: Node, ports: Collection[Port], ids: Ids) -> None:
    with lines.within("ye:node", ref=ids.of(node.id), name=node.name or None, bufferStop=node.buffer_stop or None):
        for port in ports:
            lines.add("ye:port", track=port.track, end=port.end)


def _write_details(lines: Lines, tag: str, item_id: str, details: dict[str, Value]) -> None:
    if any(value is not None for value in details.values()):
        lines.add(tag, item=item_id, **details)


def _track_details(track: Track, dialect: Dialect) -> dict[str, Value]:
    return {
        "usage": None if track.usage == dialect.track_type(track) else track.usage,
        "length": None if track.length == dialect.metres(track.length) else track.length,
        "speedLimit": None if track.speed_limit == dialect.speed(track.speed_limit) else track.speed_limit,
        "pinned": None if track.pinned else False,
        "locked": track.locked or None,
        "keepClear": track.keep_clear or None,
        "layer": track.layer or None,
        "beginClearance": track.begin_clearance or None,
        "endClearance": track.end_clearance or None,
    }


def _marker_details(marker: Marker, dialect: Dialect) -> dict[str, Value]:
    return {
        "side": None if marker.kind in dialect.marker_sides else marker.side,
        "length": None if marker.kind == "platform" else marker.length or None,
    }


# Reading


class Extension:
    def __init__(self, element: Xml) -> None:
        self._element = element
        version = word(element, "formatVersion")
        if not version.isdecimal():
            raise fault(element, f"the formatVersion must be a whole number, not {version[:40]!r}")
        if float(version) > FORMAT_VERSION:
            raise fault(
                element,
                f"a newer yardedit saved this file, in format version {version[:40]}; this one reads up to version "
                f"{FORMAT_VERSION}, so update it",
            )
        self.version = int(float(version))
        self.screen = Screen(number(element, "screenLeft") or 0, number(element, "screenTop") or 0)
        self.aliases = {word(alias, "ref"): alias.get("item", "") for alias in children(element, "alias")}
        self.digest = word(element, "digest")
        """Only an export that gives an imported file back has one."""
        self.source, self._origins = snapshot.read_source(element)

    @classmethod
    def find(cls, root: Xml) -> "Extension | None":
        element = next(root.iter(f"{{{NAMESPACE}}}yard"), None)
        return None if element is None else cls(element)

    def detach(self) -> None:
        """Take it out of its document, which then is as a plain export."""
        if (parent := self._element.getparent()) is not None:
            parent.remove(self._element)

    def whole_yard(self, report: Report) -> Yard:
        """As `write_whole` wrote it."""
        properties = Properties(self._element.get("name", ""), self._element.get("credit", ""), source=self.source)
        items = snapshot.read_items(self._element)
        yard = Yard([properties, *(self._traced(each) if isinstance(each, Track) else each for each in items)])
        self.furnish(yard, report)
        return yard

    def _traced(self, track: Track) -> Track:
        return replace(track, origins=self._origins[track.id]) if track.id in self._origins else track

    def refine(self, survey: Survey, dialect: Dialect) -> None:
        for key in self._origins.keys() & survey.tracks.keys():
            survey.tracks[key] = self._traced(survey.tracks[key])
        for element in children(self._element, "node"):
            self._refine_node(element, survey)
        for element in survey.each(list(children(self._element, "track")), 0.5, 0.55, "Reading the tracks"):
            if track := survey.tracks.get(element.get("item", "")):
                survey.tracks[track.id] = _refined_track(track, element, dialect)
        for element in children(self._element, "marker"):
            if marker := survey.markers.get(element.get("item", "")):
                side = records.side(element, "side") if "side" in element.attrib else marker.side
                survey.add_marker(replace(marker, side=side, length=length(element) or marker.length))

    def _refine_node(self, element: Xml, survey: Survey) -> None:
        ports = [Port(port.get("track", ""), records.end(port, "end")) for port in children(element, "port")]
        if ports := [port for port in ports if port.track in survey.tracks]:
            # Several ports mean that railML's elements are only parts of the node.
            survey.identify(ports[0], word(element, "ref"), element.get("name", ""), overrule=len(ports) > 1)
            if flag(element, "bufferStop"):
                survey.buffer_stops.append(ports[0])
            for port in ports[1:]:
                survey.join(ports[0], port)

    def furnish(self, yard: Yard, report: Report) -> None:
        """Add the yard's scale and times, the roads that railML does not hold, vehicles, notes, pictures and plan."""
        if not self.digest:
            particulars.refine(yard, self._element, self.screen)
        yard.apply(Change((yard.properties,), (self._refined_properties(yard.properties),)))
        for element in children(self._element, "road", "vehicle", "note", "backdrop"):
            item = read_record(element)
            try:
                yard.apply(Change(added=(item,)))
            except EditError as error:
                places = [item.track] if isinstance(item, Vehicle) and item.track in yard.tracks else []
                report.add("warning", f"line {element.sourceline} was left out, since {error}", *places, count=0)
        for element in children(self._element, "plan"):
            steps = read_records(element, "move", "couple", "uncouple")
            plan = Plan(tuple(map(records.from_version_1, steps)) if self.version == 1 else steps)
            yard.apply(Change((yard.plan,), (plan,)))
        views.read(yard, self._element)

    def _refined_properties(self, properties: Properties) -> Properties:
        element = self._element
        return replace(
            properties,
            scale=length(element, "scale") or properties.scale,
            speed=length(element, "speed"),
            acceleration=length(element, "acceleration"),
            reversal_time=length(element, "reversalTime"),
            coupling_time=length(element, "couplingTime") or 0.0,
            default_clearance=USUAL_CLEARANCE if (own := length(element, "defaultClearance")) is None else own,
        )


def _refined_track(track: Track, element: Xml, dialect: Dialect) -> Track:
    exact = replace(
        track,
        usage=element.get("usage", track.usage),
        length=length(element) or track.length,
        speed_limit=length(element, "speedLimit") or track.speed_limit,
        begin_clearance=length(element, "beginClearance") or 0.0,
        end_clearance=length(element, "endClearance") or 0.0,
    )
    marks = exact if not dialect.clearances or _same_clearance_marks(exact, track) else track
    return replace(
        track,
        usage=exact.usage if dialect.track_type(exact) == track.usage else track.usage,
        length=exact.length if dialect.metres(exact.length) == track.length else track.length,
        speed_limit=exact.speed_limit if dialect.speed(exact.speed_limit) == track.speed_limit else track.speed_limit,
        pinned=flag(element, "pinned", default=True),
        locked=track.locked or flag(element, "locked"),
        keep_clear=flag(element, "keepClear"),
        layer=records.whole(element, "layer"),
        begin_clearance=marks.begin_clearance,
        end_clearance=marks.end_clearance,
    )


def _same_clearance_marks(one: Track, other: Track) -> bool:
    return all(abs(clearance_position(one, end) - clearance_position(other, end)) <= TOLERANCE for end in ENDS)
