"""Making and changing roads. `alter` renames one, and `delete` dissolves it."""

import heapq
from collections.abc import Iterable, Sequence

from yardedit.model import ENDS, Change, Draft, EditError, Port, Road, Track, Yard
from yardedit.model.edits import goals, replanning, road_upkeep
from yardedit.model.edits.lookup import find
from yardedit.model.edits.road_upkeep import turned
from yardedit.model.edits.turns import onward_by_choice, sharpness
from yardedit.model.elements import far_end
from yardedit.model.naming import called
from yardedit.model.text import natural_key

_CLEARLY_STRAIGHTER = 1e-4
_MOST_TRIES = 20_000


def make_road(yard: Yard, ids: Iterable[str], name: str = "", *, connect: bool = False) -> Change:
    """Make one road of tracks and roads, given in any order. They leave the roads that they were in.

    With `connect`, the shortest way between them fills the gaps. With no name, it takes one that they have.
    """
    chosen = _tracks_of(yard, ids)
    ports = _single_run(yard, _connected(yard, chosen) if connect else chosen)
    draft = Draft(yard)
    _lay_road(draft, ports, name)
    return draft.change()


def name_line(yard: Yard, track_id: str, name: str) -> Change:
    """Name the whole line that a track is a piece of: see `line_of`. Several pieces become a road."""
    ports, draft = line_of(yard, track_id), Draft(yard)
    if road := yard.road_of(track_id):
        rename(draft, road.id, name)
    elif len(ports) > 1 and name.strip():
        _lay_road(draft, ports, name)
    else:
        replanning.name_by_id(draft, track_id)
        draft.alter(yard.tracks[track_id], name=name)
    return draft.change()


def line_of(yard: Yard, track_id: str) -> tuple[Port, ...]:
    """The track's road, or else the run through it that goes straight on at every switch and crossing.

    It ends where it is itself the branch, at an even fork, and before a road, another name or another role.
    """
    track = find(yard, track_id, Track)
    if road := yard.road_of(track_id):
        return road.tracks
    line, seen = [Port(track_id, "begin")], {track_id}
    for _ in ENDS:
        while (port := straight_on(yard, far_end(line[-1]))) and straight_on(yard, port) == far_end(line[-1]):
            other = yard.tracks[port.track]
            if other.id in seen or yard.road_of(other.id) or other.role != track.role:
                break
            if other.name not in ("", track.name):
                break
            seen.add(other.id)
            line.append(port)
        line = list(turned(line))
    return tuple(line)


def straight_on(yard: Yard, port: Port) -> Port | None:
    ways = sorted((sharpness(yard, (port, way)), way) for way in yard.onward(port))
    even = len(ways) > 1 and ways[1][0] - ways[0][0] < _CLEARLY_STRAIGHTER
    return ways[0][1] if ways and not even else None


def reverse_road(yard: Yard, road_id: str) -> Change:
    """Swap a road's begin and end. Its tracks stay as they are, and so does the meaning of goals and moves."""
    road, draft = find(yard, road_id, Road), Draft(yard)
    draft.alter(road, tracks=turned(road.tracks))
    _after_reversal(draft, road_id)
    return draft.change()


def add_to_road(yard: Yard, road_id: str, ids: Iterable[str], *, connect: bool = False) -> Change:
    """Lengthen a road by tracks and roads at either end. `connect` is as for `make_road`."""
    road = find(yard, road_id, Road)
    chosen = _tracks_of(yard, [road_id, *ids])
    draft = Draft(yard)
    _lay_road(draft, _single_run(yard, _connected(yard, chosen) if connect else chosen), road.name, road)
    return draft.change()


def drop_from_road(yard: Yard, ids: Iterable[str]) -> Change:
    """Take tracks out of their roads. Dropping one from the middle leaves two roads, and dropping all none."""
    chosen = _tracks_of(yard, ids)
    if not (roads := road_upkeep.roads_on(yard, chosen)):
        raise EditError("none of these tracks is in a road")
    draft = Draft(yard)
    road_upkeep.mend(draft, roads, without=chosen)
    return draft.change()


def rename(draft: Draft, road_id: str, name: str) -> None:
    """Pieces that bear the old or the new name lose it, so that it means the whole road. No name dissolves it."""
    road = draft.roads[road_id]
    if name == road.name:
        return
    replanning.name_by_id(draft, road_id)
    _unname_pieces(draft, road.tracks, (road.name, name))
    if name.strip():
        draft.alter(road, name=name)
    else:
        road_upkeep.dissolve(draft, road_id)


def _unname_pieces(draft: Draft, ports: Sequence[Port], names: Sequence[str]) -> None:
    for track in (draft.tracks[port.track] for port in ports):
        if track.name and track.name in names:
            replanning.name_by_id(draft, track.id)
            draft.alter(track, name="")


def _after_reversal(draft: Draft, road_id: str) -> None:
    goals.turn_round(draft, road_id)
    replanning.after_road_reversal(draft, road_id)


def _lay_road(draft: Draft, ports: tuple[Port, ...], name: str, kept: Road | None = None) -> None:
    """The road `kept`, or else the longest that lies wholly on the ports, lives on as the new one."""
    members = {port.track for port in ports}
    touched = road_upkeep.roads_on(draft, members)
    inside = [road for road in touched if all(port.track in members for port in road.tracks)]
    kept = kept or max(inside, key=lambda road: sum(part.length for part in draft.course(road.id)), default=None)
    if kept and kept.tracks[0] not in ports:
        ports = turned(ports)
    longest_first = sorted((draft.tracks[port.track] for port in ports), key=lambda track: -track.length)
    old_name = kept.name if kept else next((track.name for track in longest_first if track.name), "")
    name = name or old_name or _unused_name(draft)
    road_id = kept.id if kept else draft.fresh_id("r", Road)
    for road in inside:
        replanning.name_by_id(draft, road.id)
        if road != kept:
            if road.tracks[0] not in ports:
                goals.turn_round(draft, road.id)
            road_upkeep.dissolve(draft, road.id, heir=road_id)
    draft.put(Road(road_id, name, ports))
    road_upkeep.mend(draft, [road for road in touched if road not in inside], without=members)
    names = {track.name for track in longest_first} - {""}
    _unname_pieces(draft, ports, (name, old_name) if len(names) == 1 else (name,))


def _unused_name(yard: Yard) -> str:
    taken = {each.name for table in (yard.roads, yard.tracks) for each in table.values()}
    return next(name for serial in range(1, len(taken) + 2) if (name := f"Road {serial}") not in taken)


def _tracks_of(yard: Yard, ids: Iterable[str]) -> set[str]:
    """Nodes and whatever else a selection holds are passed over."""
    keys = list(ids)
    for key in keys:
        if yard.get(key) is None:
            find(yard, key, Track)
    found = {part.track for key in keys if key in yard.tracks or key in yard.roads for part in yard.course(key)}
    if not found:
        raise EditError("select the tracks of the road first")
    return found


def _longest_run(yard: Yard, tracks: set[str]) -> tuple[Port, ...]:
    def onward(port: Port) -> list[Port]:
        return [way for way in onward_by_choice(yard, far_end(port)) if way.track in tracks]

    entries = [Port(key, end) for key in sorted(tracks, key=natural_key) for end in ENDS]
    stack: list[tuple[Port, ...]] = [
        (port,) for port in sorted(entries, key=lambda port: bool(onward(far_end(port))))[::-1]
    ]
    best = stack[-1]
    for _ in range(_MOST_TRIES):
        if not stack or len(best) == len(tracks):
            break
        run = stack.pop()
        best = max(best, run, key=len)
        stack += [(*run, way) for way in onward(run[-1])[::-1] if way not in run and far_end(way) not in run]
    return best


def _single_run(yard: Yard, tracks: set[str]) -> tuple[Port, ...]:
    """The tracks in order, in the direction of most of their metres."""
    run = _longest_run(yard, tracks)
    if left_out := tracks - {port.track for port in run}:
        stray, first = yard.tracks[min(left_out, key=natural_key)], yard.tracks[run[0].track]
        words = f"{called(yard, stray.id)} is not in line with {called(yard, first.id)}"
        raise EditError(f"these tracks are no single run: {words}")
    with_it = sum(yard.tracks[port.track].length * (1 if port.end == "begin" else -1) for port in run)
    return run if with_it >= 0 else turned(run)


def _connected(yard: Yard, tracks: set[str]) -> set[str]:
    """The tracks, and those on the shortest ways that join them up without a reversal."""
    tracks = set(tracks)
    while len(run := _longest_run(yard, tracks)) < len(tracks):
        behind = {port.track for port in run}
        if not (way := _shortest_way(yard, (run[-1], far_end(run[0])), behind, tracks - behind)):
            break
        tracks.update(way)
    return tracks


def _shortest_way(yard: Yard, starts: Sequence[Port], closed: set[str], targets: set[str]) -> list[str]:
    queue: list[tuple[float, tuple[Port, ...]]] = sorted((0.0, (port,)) for port in starts)
    seen: set[Port] = set()
    while queue:
        run, way = heapq.heappop(queue)
        for port in yard.onward(far_end(way[-1])):
            if port.track in targets:
                return [each.track for each in way[1:]]
            if port not in seen and port.track not in closed and far_end(port) not in way:
                seen.add(port)
                heapq.heappush(queue, (run + yard.tracks[port.track].length, (*way, port)))
    return []
