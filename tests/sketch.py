"""Yards for tests, drawn as a user would draw them, and questions about them by place."""

from collections import Counter

from yardedit.layout.drawing import lay_track
from yardedit.layout.snapping import pick, pick_track
from yardedit.model import Point, Yard


def points(text):
    """'0,0 100,0' is two points."""
    return [Point(*map(float, pair.split(","))) for pair in text.split()]


def do(yard, edit, *arguments, **options):
    change = edit(yard, *arguments, **options)
    yard.apply(change)
    return change


def sketch(*lines):
    yard = Yard()
    for line in lines:
        do(yard, lay_track, points(line))
    return yard


def node_at(yard, x, y):
    return pick(yard, Point(x, y), 0.1).node


def kind_at(yard, x, y):
    return yard.kind(node_at(yard, x, y))


def track_at(yard, x, y):
    return yard.tracks[pick_track(yard, Point(x, y), 0.1).track]


def trunk_at(yard, x, y):
    """The id of the track with the most turns at the node there."""
    return max(yard.ports(node_at(yard, x, y)), key=lambda port: len(yard.onward(port))).track


def kinds(yard):
    return Counter(yard.kind(key) for key in yard.nodes)


def lengths(yard):
    return sorted(round(track.length, 3) for track in yard.tracks.values())


def drawn_at(yard, vehicle_id):
    """Where a vehicle's tail and head are drawn."""
    vehicle = yard.vehicles[vehicle_id]
    ends = [yard.locate(vehicle.track, vehicle.position + run)[0] for run in (0, vehicle.length)]
    return [(round(x, 6), round(y, 6)) for x, y in (ends if vehicle.head == "end" else ends[::-1])]
