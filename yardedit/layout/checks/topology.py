"""Checks of where trains can go."""

from collections.abc import Iterator, Sequence
from functools import partial

import networkx as nx

from yardedit.layout.checks.problem import Fix, Problem, around, around_items, is_mapped, listed
from yardedit.layout.junctions import set_kind, turn_label
from yardedit.model import Node, Yard
from yardedit.model.edits.turns import dead_ends, sharpness
from yardedit.model.labels import label_of
from yardedit.model.naming import as_subject, briefly, called, capitalised
from yardedit.model.text import counted, natural_key

_MOST_TOLD = 3
_DOUBLING_BACK = 0.5
"""The sharpness of a turn between tracks that are drawn 60° apart."""


def separate_parts(yard: Yard) -> Iterator[Problem]:
    """Every part but the longest that no turn leads into."""
    graph: nx.Graph[str] = nx.Graph()
    graph.add_nodes_from(yard.tracks)
    graph.add_edges_from((one.track, other.track) for node in yard.nodes.values() for one, other in node.turns)
    for node in yard.nodes.values():
        if node.table_length is not None:
            nx.add_path(graph, [port.track for port in yard.ports(node.id)])
    parts = [sorted(part, key=natural_key) for part in nx.connected_components(graph)]
    parts.sort(key=lambda part: (-sum(yard.tracks[key].length for key in part), natural_key(part[0])))
    scraps = []
    for part in parts[1:]:
        if all(yard.tracks[key].geo for key in part):
            scraps.append(part)
        else:
            yield _separate_part(yard, part)
    # Any map has dozens: clipped at its edge, behind buffer stops, beyond lifted track. One remark does for all.
    if scraps:
        tracks = tuple(key for part in scraps for key in part)
        names = _some_of(yard, tracks)
        text = f"No train can reach {counted(len(scraps), 'piece')} of the map from the rest: {names}"
        yield Problem("doubt", "disconnected", text, tracks, around_items(yard, tracks))


def _some_of(yard: Yard, tracks: Sequence[str]) -> str:
    """Unnamed ones are counted, since words for each would be long."""
    labels = [label for key in tracks if (label := label_of(yard, yard.tracks[key]))]
    if len(labels) == len(tracks):
        return listed(labels)
    told = list(dict.fromkeys(labels))[:_MOST_TOLD] or [called(yard, max(tracks, key=lambda k: yard.tracks[k].length))]
    more = len(tracks) - len(told)
    return ", ".join(told) + (f" and {counted(more, 'more track')}" if more else "")


def _separate_part(yard: Yard, part: list[str]) -> Problem:
    members = set(part)
    nodes = {node for key in part for node in (yard.tracks[key].begin, yard.tracks[key].end)}
    shared = [key for key in nodes if any(port.track not in members for port in yard.ports(key))]
    subject = as_subject(yard, part[0]) if len(part) == 1 else capitalised(_some_of(yard, part))
    if len(part) > 1 and all(label_of(yard, yard.tracks[key]) for key in part):
        subject = f"Tracks {subject}"
    if shared:
        meeting = called(yard, min(shared, key=natural_key))
        code, text = "unreachable", f"{subject} cannot be reached from the rest: no turn at {meeting} leads there"
    else:
        code, text = "disconnected", f"{subject} {'is' if len(part) == 1 else 'are'} not connected to the rest"
    # Trains may come in by an open end, from beyond the drawing.
    has_way_in = any(yard.kind(key) == "open_end" or is_mapped(yard, key) for key in nodes)
    return Problem("doubt" if has_way_in else "fault", code, text, tuple(part), around_items(yard, part))


def odd_nodes(yard: Yard) -> Iterator[Problem]:
    for node in yard.nodes.values():
        ports = yard.ports(node.id)
        if len(ports) == 1 or node.table_length is not None:
            continue
        if not node.turns:
            yield from _impassable(yard, node)
        elif dead := dead_ends(yard, node.id):
            tracks = list(dict.fromkeys(port.track for port in dead))
            text = f"No turn at {called(yard, node.id)} leads on from {listed([briefly(yard, key) for key in tracks])}"
            yield Problem("doubt", "dead-leg", text, (node.id, *tracks), around([node.at]))
        if sharp := [pair for pair in node.turns if sharpness(yard, pair) > _DOUBLING_BACK]:
            where = f"{turn_label(yard, min(sharp))} at {called(yard, node.id)}"
            text = f"As drawn, a train would double back on the turn {where}"
            yield Problem("doubt", "sharp-turn", text, (node.id,), around([node.at]))


def _impassable(yard: Yard, node: Node) -> Iterator[Problem]:
    ports = yard.ports(node.id)
    in_line = len(ports) == 2 and sharpness(yard, (ports[0], ports[1])) <= 0
    if in_line and node.buffer_stop:
        return
    text, fix = f"No train can pass {called(yard, node.id)}", None
    if in_line:
        fix = Fix("Make it a joint", partial(set_kind, node_id=node.id, kind="joint"))
    elif len(ports) == 2:
        text += ": its two tracks are the legs of a switch that has no trunk"
    elif len(ports) == 3:
        fix = Fix("Make it a switch", partial(set_kind, node_id=node.id, kind="switch"))
    yield Problem(
        "doubt" if is_mapped(yard, node.id) else "fault", "impassable", text, (node.id,), around([node.at]), fix
    )
