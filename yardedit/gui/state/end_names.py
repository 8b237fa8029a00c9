"""The ends of tracks and roads as the user sees them, for the panels and in reasons."""

from yardedit.model import ENDS, Body, End, Point, Yard
from yardedit.model.labels import label_of
from yardedit.model.phrases import EndOf, for_people


def side_names(yard: Yard, track_id: str) -> dict[End, str]:
    """A track's ends as they are seen, since its begin and end do not show."""
    line = yard.line(track_id)
    return _sides(yard, line[0], line[-1])


def _sides(yard: Yard, begin: Point, end: Point) -> dict[End, str]:
    across, down = yard.properties.level(end.plus(begin, -1))
    if not (across or down):
        return {"begin": "First", "end": "Second"}
    words = ["Left", "Right"] if abs(across) >= abs(down) else ["Upper", "Lower"]
    forwards = (across if abs(across) >= abs(down) else down) > 0
    return dict(zip(ENDS, words if forwards else words[::-1], strict=True))


def end_at(yard: Yard, side: str, node_id: str | None) -> str:
    """With the node's label, if it has one."""
    label = label_of(yard, yard.nodes[node_id]) if node_id else ""
    return f"{side} end ({label})" if label else f"{side} end"


def end_names(yard: Yard, track_id: str) -> dict[End, str]:
    """Such as "Left end (v10)"."""
    track = yard.tracks[track_id]
    return {end: end_at(yard, side, track.node(end)) for end, side in side_names(yard, track_id).items()}


def run_sides(yard: Yard, run: Body) -> dict[End, str]:
    """The start and the stop of a run of stretches, as they are seen."""
    return _sides(yard, yard.locate(run[0].track, run[0].start)[0], yard.locate(run[-1].track, run[-1].stop)[0])


def run_end_names(yard: Yard, run: Body) -> dict[End, str]:
    """As `end_names`, for a road or any other run. An end within a track has no node to name."""
    spots = {"begin": (run[0].track, run[0].start), "end": (run[-1].track, run[-1].stop)}
    names = run_sides(yard, run)
    for end, side in names.items():
        track, position = yard.tracks[spots[end][0]], spots[end][1]
        node = {0.0: track.begin, track.length: track.end}.get(position)
        names[end] = end_at(yard, side, node)
    return names


def in_users_words(yard: Yard, reason: str) -> str:
    """With ends called as the panels call them, and lengths rounded."""

    def seen(part: EndOf) -> str:
        is_there = all(stretch.track in yard.tracks for stretch in part.run)
        return f"{run_sides(yard, part.run)[part.end].lower()} end" if is_there else part.end

    return for_people(reason, seen)
