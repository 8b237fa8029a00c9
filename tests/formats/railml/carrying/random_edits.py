"""Seeded edits of an imported yard, with markers that show where things should be afterwards."""

from contextlib import suppress

from yardedit.layout.arranging import move
from yardedit.layout.drawing import lay_track
from yardedit.model import ENDS, Change, EditError, Marker, Point, edits

SHADOW, PROBE = "shadow_", "probe_"


def add_shadows(yard, root):
    """A marker where each train detector is, found without the code under test."""
    for xml in root.iter("{*}trainDetector", "{*}trackCircuitBorder", "{*}trainDetectionElement", "{*}balise"):
        if (spot := xml.find("{*}spotLocation")) is not None and not {"pos", "intrinsicCoord"} & set(spot.attrib):
            continue
        source, position = place_of(xml)
        for track in yard.tracks.values():
            (origin,) = track.origins
            at = position(origin.stop)
            if origin.track == source and origin.start < at < origin.stop:
                yard.apply(Change(added=(Marker(SHADOW + xml.get("id"), track.id, at - origin.start, "derailer"),)))


def place_of(xml):
    """The id of its track, and a function from that track's length to its position."""
    if (spot := xml.find("{*}spotLocation")) is None:
        return next(xml.iterancestors("{*}track")).get("id"), lambda _: float(xml.get("pos"))
    if "pos" in spot.attrib:
        return spot.get("netElementRef"), lambda _: float(spot.get("pos"))
    return spot.get("netElementRef"), lambda length: length * float(spot.get("intrinsicCoord"))


def add_probes(yard):
    """A marker in the middle of each track, by which that is found again whatever its id has become."""
    yard.apply(
        Change(
            added=tuple(
                Marker(f"{PROBE}{n}", t.id, t.length / 2, "derailer", direction="end")
                for n, t in enumerate(yard.tracks.values())
            )
        )
    )


def edit(yard, random, count):
    """Gives the changes that it applied."""
    changes = []
    while len(changes) < count:
        with suppress(EditError, IndexError):
            if change := _change(yard, random, f"New {len(changes)}"):
                yard.apply(change)
                changes.append(change)
    return changes


def _change(yard, random, name):
    track = random.choice(list(yard.tracks.values()))
    key, somewhere = track.id, round(track.length * random.uniform(0.1, 0.9), 2)
    markers = [each for each in yard.markers if not each.startswith(SHADOW)]

    def nodes(*kinds):
        return [random.choice([each for each in yard.nodes if yard.kind(each) in kinds])]

    def siding():
        start, heading = yard.locate(key, somewhere)
        tip = Point(start.x + 47 * heading.x - 13 * heading.y, start.y + 47 * heading.y + 13 * heading.x)
        return lay_track(yard, [start, tip], length=120)

    def other_leg():
        node = yard.nodes[nodes("switch")[0]]
        legs = [port for port in yard.ports(node.id) if len(yard.onward(port)) == 1]
        return edits.alter(yard, [node.id], through=random.choice(legs))

    return random.choice(
        [
            *[lambda: edits.split_track(yard, key, somewhere), lambda: edits.reverse_track(yard, key), siding] * 2,
            *[lambda: edits.merge_tracks(yard, nodes("joint")), lambda: edits.delete(yard, [key])] * 2,
            lambda: edits.set_length(yard, key, round(track.length * random.choice([0.6, 1.5]), 1)),
            lambda: edits.delete(yard, [random.choice(markers)]),
            lambda: edits.alter(yard, [key], **{random.choice(["name", "code"]): name}),
            lambda: edits.alter(yard, [key], locked=not track.locked),
            lambda: edits.alter(yard, [key], speed_limit=random.choice([None, 15.0, 120.0])),
            lambda: edits.alter(yard, [key], **random.choice([{"role": "connecting"}, {"gauges": (1000,)}])),
            lambda: edits.alter(yard, nodes("switch", "buffer_stop"), name=name, code="C " + name),
            lambda: edits.alter(yard, nodes("switch"), branch_speed=25.0),
            lambda: edits.alter(yard, nodes("buffer_stop", "open_end"), buffer_stop=random.random() < 0.5),
            lambda: edits.alter(yard, [random.choice(markers)], name=name, direction=random.choice(ENDS)),
            lambda: edits.alter(yard, [random.choice(list(yard.roads))], name=name),
            lambda: edits.set_mileage(yard, key, "begin", 77_000.0),
            lambda: edits.place_marker(yard, key, somewhere, random.choice(["signal", "platform"]), name=name),
            lambda: edits.move_marker(yard, random.choice(markers), key, somewhere),
            lambda: move(yard, [track.begin], Point(5, 5)),
            other_leg,
        ]
    )()
