"""Checks of one-way track and gauges, which close ways that the turns leave open."""

from collections.abc import Iterator

from yardedit.layout.checks.problem import Problem, around, listed
from yardedit.model import ENDS, KIND_NAMES, Port, Yard
from yardedit.model.labels import label_of
from yardedit.model.naming import briefly, called
from yardedit.model.text import gauge_label


def one_way_traps(yard: Yard) -> Iterator[Problem]:
    """One-way tracks that no train can get out of, or into. Beyond an open end the line goes on."""
    for track in yard.tracks.values():
        for end in ENDS if track.one_way else ():
            port, leaving = Port(track.id, end), end == track.one_way
            node = yard.node_at(port)
            if yard.kind(node.id) != "open_end" and not any(
                _may_pass(yard, *((port, other) if leaving else (other, port))) for other in _neighbours(yard, port)
            ):
                verb = "leave" if leaving else "enter"
                where = label_of(yard, node) or f"its {KIND_NAMES[yard.kind(node.id)]}"
                text = f"No train can {verb} {_one_way(yard, track.id)} at {where}"
                yield Problem("doubt", "one-way-trap", text, (track.id, node.id), around([node.at]))


def breaks_of_gauge(yard: Yard) -> Iterator[Problem]:
    """Track ends whose every turn leads to another gauge."""
    for node in yard.nodes.values():
        cut_off = [
            port.track
            for port in yard.ports(node.id)
            if yard.tracks[port.track].gauges
            and (others := _neighbours(yard, port))
            and not any(_share_a_gauge(yard, port, other) for other in others)
        ]
        if tracks := list(dict.fromkeys(cut_off)):
            names = [f"{briefly(yard, key)} ({gauge_label(yard.tracks[key].gauges)})" for key in tracks]
            text = f"At {called(yard, node.id)} only another gauge leads on from {listed(names)}"
            yield Problem("doubt", "break-of-gauge", text, (node.id, *tracks), around([node.at]))


def _neighbours(yard: Yard, port: Port) -> list[Port]:
    node = yard.node_at(port)
    return yard.onward(port) if node.table_length is None else [each for each in yard.ports(node.id) if each != port]


def _may_pass(yard: Yard, source: Port, target: Port) -> bool:
    against = (
        yard.tracks[source.track].one_way not in (None, source.end) or yard.tracks[target.track].one_way == target.end
    )
    return not against and (source, target) not in yard.node_at(source).barred


def _share_a_gauge(yard: Yard, one: Port, other: Port) -> bool:
    gauges = yard.tracks[other.track].gauges
    return not gauges or not set(gauges).isdisjoint(yard.tracks[one.track].gauges)


def _one_way(yard: Yard, track_id: str) -> str:
    label = label_of(yard, yard.tracks[track_id])
    return f"one-way track {label}" if label else f"{called(yard, track_id)}, which is one-way,"
