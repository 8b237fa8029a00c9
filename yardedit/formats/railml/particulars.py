"""The part of our extension for what railML holds in part or not at all: one-way track, mileage, a switch's legs, …

railML's own elements say as much of these as they can, and win where another program has changed them.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

from yardedit.formats.railml import records, switch_legs
from yardedit.formats.railml.document import length, number, word
from yardedit.formats.railml.output import Lines, Value, fits, in_order
from yardedit.formats.railml.records import children
from yardedit.formats.railml.screen import Screen
from yardedit.formats.xml_input import Xml, fault
from yardedit.model import TOLERANCE, Draft, Marker, Milepost, Node, Point, Port, Track, Yard, turn

_SAME = 1e-3
"""Metres or drawing units by which a written value may have been rounded."""


def runs_through(yard: Yard, leaving: Port, entering: Port) -> bool:
    """Whether a train may pass by this turn, given one-way turns and one-way track."""
    barred = (leaving, entering) in yard.node_at(leaving).barred
    return not barred and _suits_the_tracks(yard, leaving, entering)


def _suits_the_tracks(yard: Yard, leaving: Port, entering: Port) -> bool:
    behind, ahead = yard.tracks[leaving.track].one_way, yard.tracks[entering.track].one_way
    return behind in (None, leaving.end) and ahead != entering.end


# Writing


def write(lines: Lines, yard: Yard, screen: Screen) -> None:
    items: list[Node | Track | Marker] = [*yard.nodes.values(), *yard.tracks.values(), *yard.markers.values()]
    for item in in_order(items):
        values, members = _values(item), list(_members(yard, item, screen))
        if members or any(value is not None for value in values.values()):
            with lines.within("ye:particulars", item=item.id, **values):
                for tag, attributes in members:
                    lines.add("ye:" + tag, **attributes)


def _values(item: Node | Track | Marker) -> dict[str, Value]:
    values: dict[str, Value] = {"code": item.code or None}
    if isinstance(item, Node):
        return values | {"tableLength": item.table_length, "side": item.side, "branchSpeed": item.branch_speed}
    if isinstance(item, Track):
        return values | {"oneWay": item.one_way, "gauges": " ".join(map(str, item.gauges)) or None}
    inexact = {name: value for name in ("position", "length") if not fits(value := getattr(item, name))}
    return values | {"signalType": item.signal_type or None, **inexact}


def _members(yard: Yard, item: Node | Track | Marker, screen: Screen) -> Iterator[tuple[str, Mapping[str, Value]]]:
    points: tuple[Point, ...] = ()
    if isinstance(item, Node):
        points = (item.at,)
        if item.through:
            yield "through", {**item.through._asdict()}
        closed = [pair for pair in item.turns if not (runs_through(yard, *pair) or runs_through(yard, *pair[::-1]))]
        for tag, pairs in (("turn", closed), ("barred", item.barred)):
            for one, other in sorted(pairs):
                yield tag, {"from": one.track, "fromEnd": one.end, "to": other.track, "toEnd": other.end}
    elif isinstance(item, Track):
        points = item.bends
        yield from (("milepost", {"position": position, "mileage": mileage}) for position, mileage in item.mileage)
    if not all(map(screen.keeps, points)):
        yield from (("point", {"x": x, "y": y}) for x, y in points)


# Reading


def refine(yard: Yard, extension: Xml, screen: Screen) -> None:
    found = {element.get("item", ""): element for element in children(extension, "particulars")}
    draft = Draft(yard)
    items: list[Node | Track | Marker] = [*yard.tracks.values(), *yard.markers.values(), *yard.nodes.values()]
    for item in items:
        element = found.get(item.id)
        values = _drawn(item, element, screen)
        if element is not None:
            values["code"] = item.code or element.get("code", "")
            if isinstance(item, Track):
                values |= _of_track(item, element)
            else:
                values |= _of_node(draft, item, element) if isinstance(item, Node) else _of_marker(item, element)
        if any(getattr(item, name) != value for name, value in values.items()):
            draft.alter(item, **values)
    for node in list(draft.nodes.values()):
        if node.barred or node.through or node.side or node.id in found:
            _forget_what_follows(draft, node, found.get(node.id))
    yard.apply(draft.change())


def _drawn(item: Node | Track | Marker, element: Xml | None, screen: Screen) -> dict[str, Any]:
    if isinstance(item, Marker):
        return {}
    points = tuple(map(screen.drawn, (item.at,) if isinstance(item, Node) else item.bends))
    if element is not None:
        exact = tuple(Point(_number(each, "x"), _number(each, "y")) for each in children(element, "point"))
        if len(exact) == len(points) and all(math.dist(*pair) < _SAME for pair in zip(exact, points, strict=True)):
            points = exact
    return {"at": points[0]} if isinstance(item, Node) else {"bends": points}


def _of_track(track: Track, element: Xml) -> dict[str, Any]:
    gauges = word(element, "gauges").split()
    if not all(gauge.isdecimal() and len(gauge) < 10 for gauge in gauges):
        raise fault(element, "gauges must be whole millimetres, with blanks between them")
    posts = [Milepost(_number(each, "position"), _number(each, "mileage")) for each in children(element, "milepost")]
    return {
        "one_way": records.end(element, "oneWay") if "oneWay" in element.attrib else None,
        "gauges": track.gauges or tuple(sorted(set(map(int, gauges)))),
        "mileage": tuple(posts) if _agree(posts, track) else track.mileage,
    }


def _agree(posts: list[Milepost], track: Track) -> bool:
    if len(posts) < 2 or abs(posts[0].position) > TOLERANCE or abs(posts[-1].position - track.length) > TOLERANCE:
        return False
    ends = (*track.mileage[:1], *track.mileage[-1:])
    in_order = all(one.position <= other.position for one, other in pairwise(posts))
    return in_order and all(any(abs(end.mileage - post.mileage) < _SAME for post in posts) for end in ends)


def _of_marker(marker: Marker, element: Xml) -> dict[str, Any]:
    exact = {name: value for name in ("position", "length") if (value := number(element, name)) is not None}
    agreeing = {name: value for name, value in exact.items() if abs(value - getattr(marker, name)) < TOLERANCE}
    return {"signal_type": element.get("signalType", marker.signal_type), **agreeing}


def _of_node(yard: Yard, node: Node, element: Xml) -> dict[str, Any]:
    exact, read = length(element, "branchSpeed"), node.branch_speed
    return {
        "table_length": length(element, "tableLength"),
        "turns": node.turns | {turn(*pair) for pair in _pairs(yard, node, element, "turn")},
        "branch_speed": exact if read is None or (exact and abs(exact - read) <= 0.1) else read,
    }


def _forget_what_follows(draft: Draft, node: Node, element: Xml | None) -> None:
    """railML's elements also hold what only follows from the drawing or from one-way track. The node states neither."""
    barred = {pair for pair in node.barred if _suits_the_tracks(draft, *pair)}
    through, side = None, None
    if element is not None:
        barred |= {pair for pair in _pairs(draft, node, element, "barred") if turn(*pair) in node.turns}
        legs = (Port(each.get("track", ""), records.end(each, "end")) for each in children(element, "through"))
        through = next((leg for leg in legs if leg in draft.ports(node.id)), None)
        side = records.side(element, "side") if "side" in element.attrib else None
    read = draft.alter(node, barred=frozenset(barred))
    if draft.kind(node.id) == "switch" and (node.through or node.side):
        written = switch_legs.switch_at(draft, node.id)
        draft.put(replace(read, through=through, side=side))
        if switch_legs.switch_at(draft, node.id) != written:
            draft.put(read)
    else:
        draft.put(replace(read, through=through, side=side))


def _pairs(yard: Yard, node: Node, element: Xml, tag: str) -> Iterator[tuple[Port, Port]]:
    for each in children(element, tag):
        one, other = (Port(each.get(name, ""), records.end(each, name + "End")) for name in ("from", "to"))
        if one != other and {one, other} <= set(yard.ports(node.id)):
            yield one, other


def _number(element: Xml, attribute: str) -> float:
    return number(element, attribute) or 0.0
