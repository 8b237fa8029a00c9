"""Drives an answer over the yard metre by metre, and fails where it breaks a rule or misreports a figure."""

from contextlib import suppress

import pytest

from tests.routing.scene import Scene, Train, far_end, gauges_in


def check(yard, request, route):
    """It must hold on one gauge."""
    *others, last = gauges_in(yard)
    for gauge in others:
        with suppress(AssertionError):
            return _check(Scene(yard, request, gauge=gauge), route)
    return _check(Scene(yard, request, gauge=last), route)


def _check(scene, route):
    train = next((each for each in scene.trains() if each.head_leads == (route.leads[0] == "head")), None)
    assert train, "that end may not lead"
    assert list(route.origin_body) == [scene.stretch(piece) for piece in scene.pieces]
    assert route.origin == _placement(scene, scene.pieces)
    marks, seconds, run, came_from = [], [], 0, None
    for number, (leg, ground) in enumerate(zip(route.legs, route.grounds, strict=True)):
        under = [port for port, _, _ in train.pieces]
        assert ground.entries[: len(under)] == under
        assert sum(part.length for part in ground.stretches) == scene.length + sum(part.length for part in leg)
        assert ground.stretches[0].start == scene.stretch(train.pieces[0])[1]
        stops = []
        for index, (stretch, port) in enumerate(zip(leg, ground.entries[-len(leg) :], strict=True)):
            if number or index:
                train = _entered(scene, train, port, came_from if index == 0 else None)
            _, start, stop = scene.piece(port, stretch)
            assert (stretch.track, port, start) == (port.track, *train.pieces[-1][::2])
            if number or index or scene.by_body:
                stops.append(
                    (len(train.limits), scene.stop_for(train, [] if index else under[: len(under) - (not number)]))
                )
            if index < len(leg) - 1:
                assert stop == scene.metres(port)
                assert scene.passable(port, start), f"something stands on {port.track}"
                assert train.leaving or not scene.barred(port), f"it runs through {port.track}"
            if route.distance or not train.leaving:
                train = scene.run(train, stop - start)
            assert train, f"on {port.track} the train meets itself, or something else"
            _check_apart(train)
            if stop == scene.metres(port):
                marks.append((scene.node(far_end(port)), run + len(train.limits)))
        run += len(train.limits)
        seconds.append(scene.seconds(train.limits))
        if number < route.reversals:
            train, came_from = _reversed(scene, train, route, number, ground.entries, len(under))
    assert any(stop and before + stop[1] == len(train.limits) for before, stop in stops), "it may not stop there"
    assert route.distance == run <= scene.max_distance
    assert route.marks == marks
    _check_figures(scene, route, train, seconds)


def _entered(scene, train, port, came_from):
    assert port in scene.onward(far_end(train.pieces[-1][0])), "the legs do not follow the turns"
    assert port != came_from, "it sets back the way that it came"
    entered = scene.enter(train, port)
    assert entered, f"{port.track} is closed"
    return entered


def _check_apart(train):
    ways = [(port, metre) for port, low, high in train.pieces for metre in range(low, high)]
    assert len(set(ways)) == len(ways), "the train runs into itself"


def _reversed(scene, train, route, number, entries, stood_on):
    node, room = route.turnarounds[number]
    ports, first = entries[-len(room) :], len(entries) - len(room)
    pieces = tuple(map(scene.piece, ports, room))
    assert scene.trimmed(pieces) == train.pieces
    assert (node, pieces[0][1]) == (scene.node(ports[0]), 0)
    assert sum(part.length for part in room) == scene.length
    assert first > stood_on or (scene.seesaw and first == stood_on if number else first == stood_on or scene.by_body)
    assert scene.may_move(scene.turned(pieces)), "it sets back against one-way track"
    return Train(scene.turned(pieces), not train.head_leads), far_end(entries[first - 1])


def _placement(scene, pieces):
    track, start, stop = scene.stretch(pieces[-1])
    return track, min(start, stop), scene.length, far_end(pieces[-1][0]).end


def _check_figures(scene, route, train, seconds):
    assert route.reversals == len(route.legs) - 1 <= scene.max_reversals
    assert route.arrives == ("head" if train.head_leads else "tail")
    assert route.leg_seconds == pytest.approx(seconds)
    assert [sum(leg) for leg in route.stretch_seconds] == pytest.approx(seconds)
    assert route.seconds == pytest.approx(sum(seconds) + route.reversals * scene.reversal_time)
    pieces = train.pieces
    while len(pieces) > 1 and pieces[-1][1] == pieces[-1][2]:
        pieces = pieces[:-1]
    pieces = pieces if train.head_leads else scene.turned(pieces)
    assert list(route.body) == [scene.stretch(piece) for piece in pieces]
    assert route.destination == _placement(scene, pieces)
