"""Small yards for tests, written as text."""

from yardedit.model import Node, Point, Port, Track, Yard, turn


def port(text):
    """'a<' is the begin of track a, and 'a>' its end."""
    return Port(text[:-1], "begin" if text[-1] == "<" else "end")


def yard_of(tracks, turns="", *more):
    """`tracks` maps an id to (begin node, end node, length); `turns` is like 'a> b<, a> c<'."""
    built = {key: Track(key, *facts) for key, facts in tracks.items()}
    at_node = {node: set() for track in built.values() for node in (track.begin, track.end)}
    for pair in filter(str.strip, turns.split(",")):
        one, other = map(port, pair.split())
        at_node[built[one.track].node(one.end)].add(turn(one, other))
    nodes = [
        Node(key, Point(100.0 * index, 20.0 * (index % 3)), frozenset(pairs))
        for index, (key, pairs) in enumerate(at_node.items())
    ]
    return Yard([*nodes, *built.values(), *more])
