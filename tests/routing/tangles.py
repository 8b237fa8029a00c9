"""Random tangled yards with every kind of node, and random requests with every option. Lengths are even metres."""

from dataclasses import replace
from itertools import combinations

from yardedit.model import Change, EditError, Node, Point, Port, Road, Stretch, Track, Vehicle, Yard, turn
from yardedit.model.body import Path, trimmed
from yardedit.model.elements import far_end

SHAPES = {
    "end": (1, []),
    "joint": (2, [(0, 1)]),
    "switch": (3, [(0, 1), (0, 2)]),
    "three_way": (4, [(0, 1), (0, 2), (0, 3)]),
    "crossing": (4, [(0, 1), (2, 3)]),
    "single_slip": (4, [(0, 1), (2, 3), (0, 3)]),
    "double_slip": (4, [(0, 1), (2, 3), (0, 3), (2, 1)]),
}
LENGTHS = (0, 2, 2, 4, 4, 6, 8, 10, 12, 16, 20, 24, 30)


TIGHT_LENGTHS = (0, 2, 2, 2, 4, 4, 4, 6, 6, 8, 20)
"""Loops of these are often shorter than the train."""


def tangle(random):
    lengths = random.choice([LENGTHS, TIGHT_LENGTHS])
    shapes = [_shape(random) for _ in range(random.randint(3, 8))]
    if sum(legs for legs, _ in shapes) % 2:
        shapes.append(SHAPES["end"])
    slots = [(f"n{node}", leg) for node, (legs, _) in enumerate(shapes) for leg in range(legs)]
    random.shuffle(slots)
    tracks, ports = [], {}
    for index, (begin, end) in enumerate(zip(slots[::2], slots[1::2], strict=True)):
        ports[begin], ports[end] = Port(f"t{index}", "begin"), Port(f"t{index}", "end")
        tracks.append(_track(random, f"t{index}", begin[0], end[0], 30 if index == 0 else random.choice(lengths)))
    nodes = [
        Node(
            f"n{node}",
            Point(node, 0),
            frozenset(turn(ports[f"n{node}", one], ports[f"n{node}", other]) for one, other in turns),
            buffer_stop=random.random() < 0.5,
        )
        for node, (_, turns) in enumerate(shapes)
    ]
    holders = [track for track in tracks[1:] if track.role == "destination" and track.length and random.random() < 0.1]
    if random.random() < 0.5:
        nodes = [_restricted_node(random, node, ports) for node in nodes]
        gauges = random.choice([[()], [(), (), (1435,), (1435,), (1000,), (1000, 1435), (1000, 1435), (760, 1000)]])
        ways = [None] * random.choice([6, 20]) + ["begin", "end"]
        tracks = [replace(track, one_way=random.choice(ways), gauges=random.choice(gauges)) for track in tracks]
    return Yard([*nodes, *tracks, *(_vehicle(random, track) for track in holders)])


def _restricted_node(random, node, ports):
    """It may become a turntable, or get a branch speed, and may get a one-way turn."""
    legs = [port for (at, _), port in sorted(ports.items()) if at == node.id]
    if len(legs) > 1 and random.random() < 0.25:
        opposite = frozenset(turn(*legs[first : first + 2]) for first in range(0, random.randrange(len(legs)), 2))
        node = replace(node, turns=opposite, table_length=random.choice([4, 10, 16]))
    elif len(legs) > 2 and random.random() < 0.6:
        node = replace(node, through=legs[1], branch_speed=random.choice([3, 8, 20]))
    if node.turns and random.random() < 0.2:
        node = replace(node, barred=frozenset([tuple(random.sample(random.choice(sorted(node.turns)), 2))]))
    return node


def _shape(random):
    if random.random() < 0.1:
        legs = random.randint(3, 5)
        return legs, [pair for pair in combinations(range(legs), 2) if random.random() < 0.5]
    return SHAPES[random.choice([*SHAPES, "switch", "switch", "switch"])]


def _track(random, name, begin, end, length):
    return Track(
        name,
        begin,
        end,
        length,
        role="destination" if length >= 20 or random.random() < 0.85 else "connecting",
        locked=random.random() < 0.03,
        speed_limit=random.choice([None, None, 5, 10, 40]),
        begin_clearance=random.choice([0, 0, 0, 2, 6]),
        end_clearance=random.choice([0, 0, 0, 2, 6]),
    )


def _vehicle(random, track):
    length = random.randrange(2, track.length + 1, 2)
    position = random.randint(0, track.length - length)
    return Vehicle(f"w{track.id}", track.id, position, length, random.choice(["begin", "end"]), kind="wagons")


def request_on(random, yard):
    destinations = [track for _, track in sorted(yard.tracks.items()) if track.role == "destination"]
    if yard.vehicles and random.random() < 0.2:
        mover = yard.vehicles[random.choice(sorted(yard.vehicles))]
        request, start, length = {"vehicle": mover.id}, yard.tracks[mover.track], mover.length
    else:
        vacant = [track for track in destinations if not yard.vehicles_on(track.id)]
        start = max(random.choices(vacant, k=3), key=lambda track: track.length)
        length = random.choice([metres for metres in (0, 2, 4, 6, 8, 10, 12, 16, 20) if metres <= start.length][-5:])
        request = {"start": start.id, "length": length}
        if random.random() < 0.5:
            request["position"] = random.randint(0, start.length - length)
    roomy = [track for track in destinations if track.length >= length]
    request["finish"] = random.choice(roomy if random.random() < 0.95 else destinations).id
    options = {
        "exit": ["begin", "end"],
        "entry": ["begin", "end"],
        "stop": ["far", "far", length, length + 4],
        "arrive": ["head", "tail"],
        "occupied": [_occupied(random, yard, start, request)],
        "locked": [[random.choice(sorted(yard.tracks))], []],
        "empty": [True],
        "max_distance": [30, 50, 70, 100],
        "max_reversals": [0, 1, 2],
        "reversal_penalty": [3, 25, 1e7],
        "reuse_tracks": [True],
        "objective": ["time"],
        "speed": [4, 10, 60],
        "reversal_time": [0, 2],
        "clearance": [True],
        "seesaw": [True],
    }
    if "start" in request:
        options["head"] = ["begin", "end"]
    share = random.choice([0.1, 0.3])
    return request | {key: random.choice(choices) for key, choices in options.items() if random.random() < share}


def ramble(random, yard, most_tracks):
    """The ports of a run of different tracks."""
    ports = [Port(random.choice(sorted(yard.tracks)), random.choice(["begin", "end"]))]
    while len(ports) < most_tracks:
        onward = [port for port in yard.onward(far_end(ports[-1])) if all(port.track != p.track for p in ports)]
        if not onward:
            break
        ports.append(random.choice(onward))
    return ports


def free_body(random, yard, longest=24):
    """A vehicle that could be added to the yard, mostly across tracks; None if this try found no place."""
    path = Path([yard.whole(port) for port in ramble(random, yard, 8)])
    if path.length < 2:
        return None
    length = random.randrange(2, min(longest, int(path.length)) + 1, 2)
    tail = random.randint(0, int(path.length) - length)
    body = [Stretch(track, int(start), int(stop)) for track, start, stop in trimmed(path.between(tail, tail + length))]
    vehicle = Vehicle(f"long{len(yard.vehicles)}", "", 0, length).laid_on(body)
    try:
        yard.snapshot().apply(Change(added=(vehicle,)))
    except EditError:
        return None
    return vehicle


def furnished(random, yard):
    """With roads, and with vehicles across tracks."""
    for number in range(2):
        ports = ramble(random, yard, random.randint(1, 5))
        if not any(yard.road_of(port.track) for port in ports):
            yard.apply(Change(added=(Road(f"road{number}", f"Road {number}", tuple(ports)),)))
        if random.random() < 0.4 and (vehicle := free_body(random, yard, 10)):
            yard.apply(Change(added=(vehicle,)))
    return yard


def long_request_on(random, yard):
    """For a mover that may lie across tracks, to a finish that may be a road. It may overlap something."""
    kind, roads = random.random(), sorted(yard.roads)
    if kind < 0.2 and yard.vehicles:
        request = {"vehicle": random.choice(sorted(yard.vehicles))}
    elif kind < 0.35 and (room := int(Path(yard.course(road := random.choice(roads))).length)) >= 2:
        length = random.randrange(2, min(room, 24) + 1, 2)
        request = {"start": road, "length": length, "head": random.choice(["begin", "end"])}
        request |= {"position": random.randint(0, room - length)} if random.random() < 0.5 else {}
    elif kind < 0.85 and (vehicle := free_body(random, yard)):
        request = {"body": [list(part) for part in vehicle.body]}
    else:
        request = {"start": "t0", "length": random.choice([0, 4, 10, 20])}
    destinations = [name for name, track in sorted(yard.tracks.items()) if track.role == "destination"]
    request["finish"] = random.choice(roads if random.random() < 0.4 else destinations)
    options = {
        "lead": ["head", "tail"],
        "exit": ["begin", "end"],
        "entry": ["begin", "end"],
        "stop": ["far", "far", 24, 0, 6],
        "arrive": ["head", "tail"],
        "occupied": [_occupied(random, yard, None, {})[:1]],
        "locked": [[random.choice([*sorted(yard.tracks), *roads])], []],
        "empty": [True],
        "max_distance": [10, 30, 70],
        "max_reversals": [0, 1, 2],
        "reversal_penalty": [3, 25],
        "reuse_tracks": [True],
        "speed": [4, 10, 45],
        "reversal_time": [0, 2],
        "clearance": [True],
        "seesaw": [True],
    }
    share = random.choice([0.1, 0.3])
    request |= {key: random.choice(choices) for key, choices in options.items() if random.random() < share}
    often = {"overhang": [True], "objective": ["time"], "acceleration": [1, 4]}
    return request | {key: random.choice(choices) for key, choices in often.items() if random.random() < 0.45}


def _occupied(random, yard, start, request):
    """They may overlap one another and the yard's vehicles, and may have no length."""
    others = [track for _, track in sorted(yard.tracks.items()) if track is not start] * 2
    items = [
        [track.id, *sorted(random.randint(0, track.length) for _ in "ab")]
        for track in random.sample(others, min(2, len(others)))
    ]
    if request.get("position") and random.random() < 0.5:
        items.append([start.id, 0, random.randint(0, request["position"])])
    return items


def scaled(yard, request, factor):
    """The same yard and request in other units, whose sums are not exact in binary."""
    tracks = [
        replace(
            track,
            length=track.length * factor,
            begin_clearance=track.begin_clearance * factor,
            end_clearance=track.end_clearance * factor,
        )
        for track in yard.tracks.values()
    ]
    vehicles = [
        replace(one, position=one.position * factor, length=one.length * factor) for one in yard.vehicles.values()
    ]
    request = {"reversal_time": 60} | request
    for key in ("length", "position", "stop", "max_distance", "reversal_penalty", "reversal_time"):
        if isinstance(request.get(key), int | float):
            request[key] *= factor
    request["occupied"] = [[track, low * factor, high * factor] for track, low, high in request.get("occupied", ())]
    nodes = [replace(one, table_length=one.table_length and one.table_length * factor) for one in yard.nodes.values()]
    return Yard([*nodes, *tracks, *vehicles]), request


def knot(random, slips):
    """Double slips joined at random by tracks far shorter than a train, with the long stubs a and b."""
    slots = [(f"n{node}", leg) for node in range(slips) for leg in range(4)]
    random.shuffle(slots)
    tracks, ports, ends = [], {}, [("a0", 0), slots.pop(), ("b0", 0), slots.pop(), *slots]
    for index, (begin, end) in enumerate(zip(ends[::2], ends[1::2], strict=True)):
        name = "ab"[index] if index < 2 else f"t{index}"
        ports[begin], ports[end] = Port(name, "begin"), Port(name, "end")
        tracks.append(Track(name, begin[0], end[0], 1000 if index < 2 else random.choice((6, 10, 14))))
    turns = SHAPES["double_slip"][1]
    nodes = [
        Node(name, Point(0, 0), frozenset(turn(ports[name, one], ports[name, other]) for one, other in turns))
        for name in (f"n{node}" for node in range(slips))
    ]
    return Yard([Node("a0", Point(0, 0)), Node("b0", Point(0, 0)), *nodes, *tracks])
