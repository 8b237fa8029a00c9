"""Random edits of every kind, for property tests. Equal yards and equal seeds give equal edits."""

from yardedit.layout import arranging, clipboard, drawing, junctions, yard_tools
from yardedit.layout.snapping import snap
from yardedit.model import GRID, EditError, Point, edits


class _NothingToEdit(Exception):
    pass


def random_edit(yard, rng):
    """A change that is not empty and that the yard accepts."""
    return named_random_edit(yard, rng)[1]


def named_random_edit(yard, rng):
    while True:
        (edit,) = rng.choices(list(EDITS), list(EDITS.values()))
        try:
            if change := edit(yard, rng):
                return edit.__name__, change
        except (EditError, _NothingToEdit):
            continue


def _one(rng, ids):
    if not (ids := sorted(ids)):
        raise _NothingToEdit
    return rng.choice(ids)


def _some(rng, *tables):
    return [_one(rng, [key for table in tables for key in table]) for _ in range(rng.randint(1, 3))]


def _spot(yard, rng):
    track = yard.tracks[_one(rng, yard.tracks)]
    return track.id, rng.uniform(0, track.length)


def _step(rng, most=8):
    return Point(GRID * rng.randint(-most, most), GRID * rng.randint(-most, most))


def _point(yard, rng, origin=None):
    """Mostly on something, as that is where the hard cases are."""
    luck = rng.random()
    if yard.tracks and luck < 0.25:
        return yard.nodes[_one(rng, yard.nodes)].at
    near = yard.locate(*_spot(yard, rng))[0] if yard.tracks and luck < 0.6 else _step(rng, 40)
    return snap(yard, near, GRID / 2, origin=origin, free=rng.random() < 0.15)


def lay_track(yard, rng):
    points = [_point(yard, rng)]
    for _ in range(rng.choice((1, 1, 2, 4))):
        points.append(_point(yard, rng, points[-1]))
    if rng.random() < 0.1:
        points.append(points[0])
    role = rng.choice(("destination", "destination", "connecting"))
    return drawing.lay_track(yard, points, length=rng.choice((None, None, 333.3)), role=role)


def _gesture(yard, rng):
    start = _point(yard, rng)
    return start, start.plus(Point(rng.uniform(-300, 300), rng.uniform(-60, 60)))


def ladder(yard, rng):
    return yard_tools.ladder(yard, *_gesture(yard, rng), double_ended=rng.random() < 0.5, flipped=rng.random() < 0.3)


def parallel_track(yard, rng):
    return yard_tools.parallel_track(yard, *_gesture(yard, rng))


def passing_loop(yard, rng):
    return yard_tools.passing_loop(yard, *_gesture(yard, rng))


def crossover(yard, rng):
    return yard_tools.crossover(yard, _point(yard, rng), _point(yard, rng), scissors=rng.random() < 0.5)


def delete(yard, rng):
    return edits.delete(yard, _some(rng, yard.tracks, yard.nodes, yard.vehicles, yard.markers, yard.notes, yard.roads))


def split(yard, rng):
    return edits.split_track(yard, *_spot(yard, rng))


def merge(yard, rng):
    return edits.merge_tracks(yard, [_one(rng, (key for key in yard.nodes if yard.kind(key) == "joint"))])


def alter(yard, rng):
    values = rng.choice(
        (
            {"name": rng.choice(("", "Coal", "<b>&", "Gleis 3ü"))},
            {"locked": rng.random() < 0.5},
            {"role": rng.choice(("destination", "connecting"))},
            {"speed_limit": rng.choice((None, 10.0))},
            {"length": rng.uniform(1, 500)},
            {"pinned": False},
            {"begin_clearance": 12.0},
        )
    )
    return edits.alter(yard, _some(rng, yard.tracks), **values)


def place_vehicle(yard, rng):
    preset = rng.choice(edits.PRESETS)
    length, numbered = preset.length * rng.choice((1, 1, 4)), rng.random() < 0.5
    return edits.place_vehicle(yard, *_spot(yard, rng), length, kind=preset.kind, count=preset.count, numbered=numbered)


def move_vehicle(yard, rng):
    return edits.move_vehicle(yard, _one(rng, yard.vehicles), *_spot(yard, rng))


def resize_vehicle(yard, rng):
    return edits.resize_vehicle(yard, _one(rng, yard.vehicles), rng.uniform(5, 400))


def flip_vehicle(yard, rng):
    return edits.flip_vehicle(yard, _one(rng, yard.vehicles))


def drag_vehicle(yard, rng):
    vehicle = yard.vehicles[_one(rng, yard.vehicles)]
    grip = rng.choice((0, 1, rng.random())) * vehicle.length
    for _ in range(3):
        vehicle = edits.dragged(yard, vehicle, grip, *_spot(yard, rng))
    return edits.drop_vehicle(yard, vehicle)


def change_units(yard, rng):
    vehicle = yard.vehicles[_one(rng, yard.vehicles)]
    key = vehicle.id, rng.randrange(len(vehicle.units))
    if (luck := rng.random()) < 0.3:
        return edits.add_unit(yard, *key) if luck < 0.15 else edits.remove_units(yard, [key])
    values = {"goal": _one(rng, [*yard.tracks, *yard.roads]), "order": rng.randrange(5), "length": rng.uniform(8, 30)}
    return edits.alter_units(yard, {key: values})


def reverse(yard, rng):
    return edits.reverse_track(yard, _one(rng, yard.tracks))


def make_road(yard, rng):
    if rng.random() < 0.5:
        return edits.name_line(yard, _one(rng, yard.tracks), f"Track {rng.randrange(9)}")
    return edits.make_road(yard, _some(rng, yard.tracks, yard.roads), connect=True)


def change_road(yard, rng):
    road = yard.roads[_one(rng, yard.roads)]
    if (luck := rng.random()) < 0.3:
        return edits.reverse_road(yard, road.id)
    if luck < 0.6:
        return edits.drop_from_road(yard, [rng.choice(road.tracks).track])
    return edits.add_to_road(yard, road.id, [_one(rng, yard.tracks)], connect=True)


def place_marker(yard, rng):
    kind = rng.choice(("signal", "derailer", "platform"))
    return edits.place_marker(yard, *_spot(yard, rng), kind, direction=rng.choice((None, "begin", "end")))


def move_marker(yard, rng):
    return edits.move_marker(yard, _one(rng, yard.markers), *_spot(yard, rng))


def add_note(yard, rng):
    return edits.add_note(yard, _step(rng, 40), "Goods\nshed")


def renumber(yard, rng):
    return edits.renumber(yard, _some(rng, yard.tracks, yard.nodes), prefix="No. ")


def move(yard, rng):
    return arranging.move(yard, _some(rng, yard.tracks, yard.nodes, yard.notes), _step(rng, 3))


def mirror(yard, rng):
    return arranging.mirror(yard, _some(rng, yard.tracks), rng.choice(("horizontal", "vertical")))


def rotate(yard, rng):
    return arranging.rotate(yard, _some(rng, yard.tracks), rng.choice((90, 45, 180)))


def add_bend(yard, rng):
    track_id, position = _spot(yard, rng)
    at, _ = yard.locate(track_id, position)
    return arranging.add_bend(yard, track_id, at, at.plus(_step(rng, 2)))


def change_bend(yard, rng):
    track = yard.tracks[_one(rng, (key for key in yard.tracks if yard.tracks[key].bends))]
    index = rng.randrange(len(track.bends))
    if rng.random() < 0.5:
        return arranging.remove_bend(yard, track.id, index)
    return arranging.move_bend(yard, track.id, index, _point(yard, rng))


def join_nodes(yard, rng):
    target = _one(rng, yard.nodes) if rng.random() < 0.5 else _point(yard, rng)
    return arranging.join_nodes(yard, _one(rng, yard.nodes), target)


def set_scale(yard, rng):
    return arranging.set_scale(yard, rng.choice((0.5, 1.0, 2.5)))


def paste(yard, rng):
    fragment = clipboard.extract(yard, _some(rng, yard.tracks))
    handle = fragment.nodes[_one(rng, fragment.nodes)].at
    return clipboard.paste(yard, fragment, _point(yard, rng).plus(handle, -1))


def set_kind(yard, rng):
    node_id = _one(rng, yard.nodes)
    return junctions.set_kind(yard, node_id, rng.choice(junctions.kinds_possible(yard, node_id)), rng.randrange(2))


def toggle_turn(yard, rng):
    node_id = _one(rng, yard.nodes)
    return junctions.toggle_turn(yard, node_id, _one(rng, junctions.possible_turns(yard, node_id)))


def state_track_facts(yard, rng):
    if rng.random() < 0.4:
        return edits.set_mileage(yard, _one(rng, yard.tracks), rng.choice(("begin", "end")), rng.uniform(-50, 9000))
    values = ({"one_way": "begin"}, {"one_way": "end"}, {"gauges": (1435, 1000)}, {"gauges": [1435]}, {"code": "K 1"})
    return edits.alter(yard, _some(rng, yard.tracks), **rng.choice(values))


def state_node_facts(yard, rng):
    node = yard.nodes[_one(rng, (key for key in yard.nodes if yard.nodes[key].turns))]
    one, other = rng.sample(_one(rng, node.turns), 2)
    if rng.random() < 0.3:
        return edits.set_one_way_turn(yard, node.id, one, other)
    return edits.alter(yard, [node.id], through=one, side=rng.choice(("left", "right")), branch_speed=40.0, code="W")


def toggle_end(yard, rng):
    return junctions.toggle_end(yard, _one(rng, yard.nodes))


def cycle_crossing(yard, rng):
    spots = [node.at for node in yard.nodes.values() if len(yard.ports(node.id)) == 4]
    return junctions.cycle_crossing(yard, _one(rng, spots + junctions.flyovers(yard, _one(rng, yard.tracks))))


EDITS = {
    lay_track: 8,
    delete: 5,
    place_vehicle: 4,
    cycle_crossing: 3,
    **dict.fromkeys((alter, split, merge, place_marker, move, join_nodes, set_kind, crossover), 2),
    **dict.fromkeys((ladder, parallel_track, passing_loop, paste, mirror, rotate, add_bend, change_bend), 1),
    **dict.fromkeys((move_vehicle, resize_vehicle, flip_vehicle, move_marker, add_note, renumber), 1),
    **dict.fromkeys((drag_vehicle, change_units, reverse, make_road, change_road), 2),
    **dict.fromkeys((set_scale, toggle_turn, toggle_end), 1),
    **dict.fromkeys((state_track_facts, state_node_facts), 4),
}
"""Each edit, and how often it is tried."""
