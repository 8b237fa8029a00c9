"""The yard without its joints: runs of track from one junction or end to the next."""

import math
from dataclasses import dataclass

from yardedit.model import Port, Track, Yard, opposite
from yardedit.model.text import natural_key

PITCH = 2
"""Grid steps between parallel tracks."""

_SHORT_METRES = 120.0
_MOST_STEPS = 80


def far_end(port: Port) -> Port:
    return Port(port.track, opposite(port.end))


def steps_for(track: Track) -> int:
    """The grid steps that a track deserves. They grow more slowly than its metres, as on any station plan."""
    if track.role == "connecting":
        return PITCH
    return min(max(round(1.4 * math.sqrt(track.length)) - 4, 2), _MOST_STEPS)


@dataclass(eq=False, slots=True)
class Run:
    entries: list[Port]
    """The end by which each of its tracks is entered, in order."""
    tracks: list[Track]
    metres: float
    short: bool
    """True where it only leads from one track to another, so that it may be drawn as a bare diagonal."""
    main: bool

    @property
    def ports(self) -> tuple[Port, Port]:
        return self.entries[0], far_end(self.entries[-1])


def parts_of(yard: Yard) -> list[list[Run]]:
    """The runs of each connected part. A ring of joints is one run, from one of them round to the same."""
    parts: list[list[Run]] = []
    visited: set[str] = set()
    used: set[Port] = set()
    joints = {key for key in yard.nodes if len(yard.ports(key)) == 2 and yard.nodes[key].turns}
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
                    run = _run_from(yard, port, joints)
                    parts[-1].append(run)
                    used.update(run.entries, map(far_end, run.entries))
                    if (reached := yard.node_at(run.ports[1]).id) not in visited:
                        visited.add(reached)
                        queue.append(reached)
    return parts


def _run_from(yard: Yard, port: Port, joints: set[str]) -> Run:
    entries = [port]
    while yard.node_at(leaving := far_end(entries[-1])).id in joints:
        entries.append(yard.onward(leaving)[0])
    tracks = [yard.tracks[entry.track] for entry in entries]
    standing_room = sum(track.length for track in tracks if track.role == "destination")
    ends = (yard.node_at(port), yard.node_at(leaving))
    short = (
        standing_room <= _SHORT_METRES
        and all(len(yard.ports(node.id)) > 1 for node in ends)
        and not any(yard.vehicles_on(track.id) for track in tracks)
    )
    main = any(track.usage == "mainTrack" and track.role == "destination" for track in tracks)
    return Run(entries, tracks, min(sum(track.length for track in tracks), 1e9), short, main)
