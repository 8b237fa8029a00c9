"""Drives an answer over the yard metre by metre, and fails where it breaks a rule or misreports a figure."""

import math
from collections import deque

import pytest

from tests.routing.oracle import Scene, far_end
from yardedit.model import Port


class Train:
    """Its body is the metres of track and the nodes that it covers, the leading one first."""

    def __init__(self, scene, exit_end):
        self.scene, self.run, self.marks = scene, 0, []
        cells = [(scene.start, int(scene.position) + metre) for metre in range(int(scene.length))]
        self.body = deque(cells[::-1] if exit_end == "end" else cells)

    def cells(self):
        return [part for part in self.body if isinstance(part, tuple)]

    def step(self, track, metre):
        scene = self.scene
        assert 0 <= metre < scene.yard.tracks[track].length
        assert not any(name == track and low < metre + 1 and high > metre for name, low, high in scene.obstacles)
        self.run += 1
        self.body.appendleft((track, metre))
        while len(self.cells()) > scene.length:
            self.body.pop()
        assert len(set(self.cells())) == scene.length, "the train runs into itself"

    def reach(self, node):
        while self.body and isinstance(self.body[-1], str):
            self.body.pop()  # the trailing end is at this node, so it is clear
        assert node not in self.body, f"the train meets itself at {node}"
        self.body.appendleft(node)
        self.marks.append((node, self.run))

    def drive(self, stretch, towards):
        """To the end of the stretch, which runs towards this port."""
        track, start, stop = stretch.track, int(stretch.start), int(stretch.stop)
        assert track not in self.scene.locked
        assert start <= stop if towards.end == "end" else start >= stop
        for metre in range(start, stop) if towards.end == "end" else range(start - 1, stop - 1, -1):
            self.step(track, metre)
        if stop == position_of(self.scene, towards):
            self.reach(self.scene.node(towards))

    def reverse(self, room):
        """Tracks of no length put several nodes at the tail; only those of the room are under the train now."""
        while self.body and isinstance(self.body[-1], str):
            self.body.pop()
        first_with_length = next((index for index, port in enumerate(room) if self.scene.metres(port)), 0)
        self.body.extend(self.scene.node(port) for port in reversed(room[: first_with_length + 1]))
        self.body.reverse()


def position_of(scene, port):
    return 0 if port.end == "begin" else scene.metres(port)


def check(yard, request, route):
    """A track of no length with both ends at one node has no direction, so each reading of it is tried."""
    failure = None
    for ports in _readings(Scene(yard, request), route):
        try:
            return _check(Scene(yard, request), route, ports)
        except AssertionError as error:
            failure = error
    raise failure or AssertionError("the legs do not follow the turns")


def _readings(scene, route):
    """Each way of giving every stretch the port that it runs away from, so that they follow one another by turns."""
    flat = [(leg, stretch) for leg, stretches in enumerate(route.legs) for stretch in stretches]

    def extend(ports):
        index = len(ports)
        if index == len(flat):
            yield ports
            return
        leg, stretch = flat[index]
        if leg == flat[index - 1][0]:
            options = scene.yard.onward(far_end(ports[-1]))
        else:
            trunk = index - len(route.turnarounds[leg - 1].room)
            reversed_twice = trunk > 0 and flat[trunk - 1][0] != flat[trunk][0]
            came_from = (
                ports[trunk - len(route.turnarounds[leg - 2].room)] if reversed_twice else far_end(ports[trunk - 1])
            )
            options = [port for port in scene.yard.onward(ports[trunk]) if port != came_from]
        for port in options:
            if port.track == stretch.track and position_of(scene, port) == stretch.start:
                yield from extend([*ports, port])

    for end in ("begin", "end"):
        if flat[0][1].stop == position_of(scene, Port(scene.start, end)):
            yield from extend([far_end(Port(scene.start, end))])


def _check(scene, route, ports):
    exit_port, first = far_end(ports[0]), route.legs[0][0]
    assert scene.exit in (None, exit_port.end)
    assert (first.track, first.start) == (scene.start, scene.position + scene.length * (exit_port.end == "end"))
    train, entries = Train(scene, exit_port.end), iter(ports)
    for number, leg in enumerate(route.legs):
        room = route.turnarounds[number].room if number < route.reversals else []
        assert leg[len(leg) - len(room) :] == room
        assert scene.seesaw or len(leg) > len(room)
        driven = [next(entries) for _ in leg]
        for index, (stretch, entry) in enumerate(zip(leg, driven, strict=True)):
            if number or index:
                assert not scene.closed(entry)
                assert stretch.length <= scene.free(entry)
                assert index == len(leg) - 1 or (scene.passable(entry) and stretch.length == scene.metres(entry))
            train.drive(stretch, far_end(entry))
        if number < route.reversals:
            assert sum(stretch.length for stretch in room) == scene.length
            assert route.turnarounds[number].node == scene.node(driven[-len(room)])
            train.reverse(driven[-len(room) :])
    head_leads = (exit_port.end == scene.head) == (route.reversals % 2 == 0)
    assert route.legs[-1][-1].length == scene.run_in(ports[-1])
    _check_figures(scene, route, train, head_leads, ports[-1])


def _check_figures(scene, route, train, head_leads, entry):
    assert route.distance == train.run <= scene.max_distance
    assert route.reversals == len(route.legs) - 1 <= scene.max_reversals
    assert route.marks == train.marks
    assert route.arrives == ("head" if head_leads else "tail")
    assert scene.arrive in (None, route.arrives)
    running = sum(scene.seconds(part.track, part.length) for leg in route.legs for part in leg)
    assert route.seconds == pytest.approx(running + route.reversals * scene.reversal_time)
    assert route.origin == (scene.start, scene.position, scene.length, scene.head)
    track, position, length, head = route.destination
    assert sorted(train.cells()) == [(track, math.floor(position) + metre) for metre in range(int(length))]
    assert head == (far_end(entry) if head_leads else entry).end
