"""Steps that keep roads whole while their tracks are split, merged, reversed and deleted."""

from collections.abc import Iterable, Sequence

from yardedit.model import Draft, EditError, Port, Road, Track, Yard
from yardedit.model.edits import goals, replanning
from yardedit.model.elements import far_end
from yardedit.model.text import natural_key


def turned(ports: Sequence[Port]) -> tuple[Port, ...]:
    return tuple(map(far_end, reversed(ports)))


def roads_on(yard: Yard, track_ids: Iterable[str]) -> list[Road]:
    found = {road.id: road for key in track_ids if (road := yard.road_of(key))}
    return [found[key] for key in sorted(found, key=natural_key)]


def after_split(draft: Draft, whole: Track, first: Track, second: Track) -> None:
    """A named track becomes a road. Its pieces have no name, as a request would take a track's before a road's."""
    pieces = (Port(first.id, "begin"), Port(second.id, "begin"))
    if road := draft.road_of(whole.id):
        heirs = {Port(whole.id, "begin"): pieces, Port(whole.id, "end"): turned(pieces)}
        draft.alter(road, tracks=tuple(heir for port in road.tracks for heir in heirs.get(port, (port,))))
    elif whole.name.strip() and whole.name != whole.id:
        road = draft.put(Road(draft.fresh_id("r", Road), whole.name, pieces))
        goals.redirect(draft, whole.id, road.id)
    if road and road.name == whole.name:
        draft.alter(draft.tracks[whole.id], name="")


def after_reversal(draft: Draft, track_id: str) -> None:
    if road := draft.road_of(track_id):
        draft.alter(road, tracks=tuple(far_end(port) if port.track == track_id else port for port in road.tracks))


def road_over(yard: Yard, one: str, other: str) -> Road | None:
    """The road that two tracks would be in, if they were merged."""
    roads = roads_on(yard, (one, other))
    if len(roads) > 1:
        raise EditError(f"the roads {roads[0].label} and {roads[1].label} meet here: make one road of them first")
    return roads[0] if roads else None


def after_merge(draft: Draft, road: Road, merged: Sequence[str], whole: str) -> None:
    ports = (Port(whole, port.end) if port.track in merged else port for port in road.tracks)
    draft.alter(road, tracks=tuple(dict.fromkeys(ports)))


def shrink_to_track(draft: Draft, road_id: str) -> None:
    """A road that is down to one track becomes that track's name, unless the track has another."""
    road = draft.roads[road_id]
    track = draft.tracks[road.tracks[0].track]
    if len(road.tracks) == 1 and track.name in ("", road.name):
        dissolve(draft, road_id)
        draft.alter(track, name=road.name)


def dissolve(draft: Draft, road_id: str, heir: str | None = None) -> None:
    """Take out a road and leave its tracks. Moves keep their finish; goals pass to `heir`, or to its longest track."""
    replanning.record_road(draft, road_id)
    ports = draft.roads[road_id].tracks
    main = max(ports, key=lambda port: _worth(draft, [port]))
    draft.remove(road_id)
    if heir is None and main.end == "end":
        goals.turn_round(draft, road_id)
    goals.redirect(draft, road_id, heir or main.track)
    replanning.tidy(draft)


def mend(draft: Draft, roads: Iterable[Road], without: Iterable[str] = ()) -> None:
    """Cut roads where they have lost tracks or turns, and take the tracks `without` out of them.

    The longest part stays the road. Another becomes "Name (2)", if a train may stand on it.
    """
    dropped = set(without)
    for road in roads:
        parts = sorted(_sound_parts(draft, road, dropped), key=lambda part: _worth(draft, part), reverse=True)
        if parts:
            draft.alter(road, tracks=parts[0])
        elif all(port.track in draft.tracks for port in road.tracks):
            dissolve(draft, road.id)
        else:
            draft.remove(road.id)
            goals.forget(draft, {road.id})
        for part in parts[1:]:
            if _worth(draft, part)[0]:
                draft.put(Road(draft.fresh_id("r", Road), _free_name(draft, road.name), part))


def _sound_parts(yard: Yard, road: Road, dropped: set[str]) -> list[tuple[Port, ...]]:
    parts: list[list[Port]] = [[]]
    for port in road.tracks:
        if port.track in dropped or port.track not in yard.tracks:
            parts.append([])
        elif parts[-1] and port not in yard.onward(far_end(parts[-1][-1])):
            parts.append([port])
        else:
            parts[-1].append(port)
    return [tuple(part) for part in parts if part]


def _worth(yard: Yard, ports: Sequence[Port]) -> tuple[bool, float]:
    tracks = [yard.tracks[port.track] for port in ports]
    return any(track.role == "destination" for track in tracks), sum(track.length for track in tracks)


def _free_name(yard: Yard, name: str) -> str:
    taken = {road.name for road in yard.roads.values()} | {track.name for track in yard.tracks.values()}
    serial = 2
    while f"{name} ({serial})" in taken:
        serial += 1
    return f"{name} ({serial})"
