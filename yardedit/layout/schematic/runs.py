"""The yard without its joints: runs of track from one junction or end to the next."""

import math
import re
from dataclasses import dataclass
from statistics import median_low

from yardedit.model import Port, Track, Yard, opposite
from yardedit.model.text import natural_key

PITCH = 2
"""Grid steps between parallel tracks."""

_SHORT_METRES = 120.0
_USUAL_METRES = 400.0
_MOST_STEPS = 60
_PIECE_NUMBER = re.compile(r"\.[0-9]+$")


def far_end(port: Port) -> Port:
    return Port(port.track, opposite(port.end))


def _steps_for(track: Track, scale: float) -> int:
    """Grid steps grow more slowly than metres, as on any station plan."""
    if track.role == "connecting":
        return PITCH
    metres = max(track.length * scale, min(track.length, _SHORT_METRES))
    steps = 1.2 * math.sqrt(min(metres, 500)) - 3 + 8 * math.log(max(metres, 500) / 500)
    return min(max(round(steps), 2), _MOST_STEPS)


def are_namesakes(one: Track, other: Track) -> bool:
    """Whether two tracks are pieces of what people call one track, as "Loop 2.1" and "Loop 2.2" are."""
    return _PIECE_NUMBER.sub("", one.label) == _PIECE_NUMBER.sub("", other.label)


@dataclass(eq=False, slots=True)
class Run:
    entries: list[Port]
    """The end by which each of its tracks is entered, in order."""
    tracks: list[Track]
    steps: list[int]
    """The grid steps that each track deserves."""
    metres: float
    short: bool
    """True where it only leads from one track to another, so that it may be drawn as a bare diagonal."""
    main: bool
    vacant: bool
    """True where it has neither a vehicle nor an end of the line."""

    @property
    def ports(self) -> tuple[Port, Port]:
        return self.entries[0], far_end(self.entries[-1])


def parts_of(yard: Yard) -> list[list[Run]]:
    """The runs of each connected part. A ring of joints is one run, from one of them round to the same."""
    parts: list[list[Run]] = []
    visited: set[str] = set()
    used: set[Port] = set()
    joints = {key for key in yard.nodes if len(yard.ports(key)) == 2 and yard.nodes[key].turns}
    # Where most tracks are very long, all are drawn shorter.
    scale = _USUAL_METRES / max(median_low([track.length for track in yard.tracks.values()] or [0]), _USUAL_METRES)
    for root in sorted(yard.nodes, key=lambda key: (key in joints, natural_key(key))):
        if yard.ports(root)[0] in used:
            continue
        joints.discard(root)
        visited.add(root)
        parts.append([])
        queue = [root]
        for node in queue:
            for port in yard.ports(node):
                if port not in used:
                    run = _run_from(yard, port, joints, scale)
                    parts[-1].append(run)
                    used.update(run.entries, map(far_end, run.entries))
                    if (reached := yard.node_at(run.ports[1]).id) not in visited:
                        visited.add(reached)
                        queue.append(reached)
    return parts


def _run_from(yard: Yard, port: Port, joints: set[str], scale: float) -> Run:
    entries = [port]
    while yard.node_at(leaving := far_end(entries[-1])).id in joints:
        entries.append(yard.onward(leaving)[0])
    tracks = [yard.tracks[entry.track] for entry in entries]
    standing_room = sum(track.length for track in tracks if track.role == "destination")
    ends = (yard.node_at(port), yard.node_at(leaving))
    vacant = all(len(yard.ports(node.id)) > 1 for node in ends) and not any(
        yard.vehicles_on(track.id) for track in tracks
    )
    short = vacant and standing_room <= _SHORT_METRES
    main = any(track.usage == "mainTrack" and track.role == "destination" for track in tracks)
    steps = [_steps_for(track, scale) for track in tracks]
    return Run(entries, tracks, steps, min(sum(track.length for track in tracks), 1e9), short, main, vacant)
