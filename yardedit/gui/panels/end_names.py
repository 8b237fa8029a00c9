"""Words for things that several panels name."""

from yardedit.model import ENDS, End, Yard


def side_names(yard: Yard, track_id: str) -> dict[End, str]:
    """A track's ends as they are seen, since its begin and end do not show."""
    line = yard.line(track_id)
    across, down = line[-1].x - line[0].x, line[-1].y - line[0].y
    if not (across or down):
        return {"begin": "First", "end": "Second"}
    words = ["Left", "Right"] if abs(across) >= abs(down) else ["Upper", "Lower"]
    forwards = (across if abs(across) >= abs(down) else down) > 0
    return dict(zip(ENDS, words if forwards else words[::-1], strict=True))


def end_names(yard: Yard, track_id: str) -> dict[End, str]:
    """Such as "Left end (v10)"."""
    track = yard.tracks[track_id]
    return {
        end: f"{side} end ({yard.nodes[track.node(end)].label})" for end, side in side_names(yard, track_id).items()
    }
