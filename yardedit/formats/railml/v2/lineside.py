"""Writing what lies along a railML 2 track: locks, mileage, speed limits, gauges and markers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise

from yardedit.formats.railml.output import Ids, Lines, Value, in_order
from yardedit.formats.railml.v2.dialect import DIALECT
from yardedit.formats.railml.v2.lines import Layout, Line, directed
from yardedit.model import TOLERANCE, Marker, MarkerKind, Milepost, Port, Yard
from yardedit.model.elements import far_end
from yardedit.model.mileage import mileage_at
from yardedit.model.switches import other_side

_DIRECTIONS = {"end": "up", "begin": "down"}
_SIGNAL_TYPES = ("main", "distant", "repeater", "combined", "shunting")


class Lineside:
    def __init__(self, yard: Yard, layout: Layout, lines: Lines, ids: Ids, plain: bool) -> None:
        self._yard, self._layout, self._lines, self._ids, self._plain = yard, layout, lines, ids, plain

    def place(self, track_id: str, position: float) -> dict[str, Value]:
        posts = self._yard.tracks[track_id].mileage
        mileage = DIALECT.metres(mileage_at(posts, position)) if posts else None
        return {"pos": self._layout.position(track_id, position), "absPos": mileage}

    def place_of(self, port: Port) -> dict[str, Value]:
        return self.place(port.track, self._yard.tracks[port.track].length if port.end == "end" else 0.0)

    def states(self, line: Line) -> None:
        lines = self._lines
        with lines.within("states"):
            for locked, run in groupby(line.ports, lambda port: self._yard.tracks[port.track].locked):
                if locked:
                    ports = list(run)
                    with lines.within("state", disabled=True):
                        if len(ports) < len(line.ports):
                            lines.add("from", pos=self._layout.at(ports[0]))
                            lines.add("to", pos=self._layout.at(far_end(ports[-1])))

    def mileposts(self, line: Line) -> list[Milepost]:
        return [
            Milepost(self._layout.position(key, position), DIALECT.metres(mileage))
            for key, entry in line.ports
            for position, mileage in self._yard.tracks[key].mileage[:: 1 if entry == "begin" else -1]
        ]

    def mileage_changes(self, line: Line) -> None:
        posts = self.mileposts(line)
        with self._lines.within("mileageChanges"):
            for index, (before, behind) in enumerate(pairwise(posts)):
                if before.position == behind.position and before.mileage != behind.mileage:
                    rising = counts_up(posts[: index + 1][-2:])
                    self._lines.add(
                        "mileageChange",
                        id=self._ids.fresh(f"{line.id}_mileage"),
                        pos=behind.position,
                        absPosIn=before.mileage,
                        absPos=behind.mileage,
                        type="missing" if (behind.mileage > before.mileage) == rising else "overlapping",
                        absDir="raising" if counts_up(posts[index + 1 :]) else "falling",
                    )

    def speed_changes(self, line: Line) -> None:
        """A change holds on into the next track, so the first track without a limit ends it."""
        tracks = self._yard.tracks
        with self._lines.within("speedChanges"):
            for direction, ports in directed(line):
                for index, port in enumerate(ports):
                    limit = tracks[port.track].speed_limit
                    before = {tracks[other.track].speed_limit for other in self._yard.onward(port)}
                    if before - {limit} or (limit is not None and not index):
                        key = self._ids.fresh(f"{port.track}_speed_{direction}")
                        speed = DIALECT.speed(limit) or "end"
                        self._lines.add("speedChange", id=key, pos=self._layout.at(port), dir=direction, vMax=speed)

    def gauge_changes(self, line: Line) -> None:
        with self._lines.within("gaugeChanges"):
            for gauges, run in groupby(line.ports, lambda port: self._yard.tracks[port.track].gauges):
                port = next(run)
                for gauge in gauges:
                    key = self._ids.fresh(f"{port.track}_gauge")
                    self._lines.add("gaugeChange", id=key, pos=self._layout.at(port), value=gauge)

    def markers(self, tag: str, kind: MarkerKind, line: Line) -> list[tuple[str, Marker]]:
        """Gives what it wrote, with the XML ids."""
        written = []
        with self._lines.within(tag):
            for marker, length in self._whole_markers(kind, line):
                forward = self._layout.forward(marker.track)
                side = marker.side if forward else other_side(marker.side)
                details: dict[MarkerKind, dict[str, Value]] = {
                    "signal": {"type": signal_type_of(marker.signal_type)},
                    "derailer": {"derailSide": side},
                    "platform": {"side": side, "length": DIALECT.metres(length)},
                }
                behind = marker.length if kind == "platform" and not forward else 0.0
                self._lines.add(
                    tag.removesuffix("s"),
                    id=(key := self._ids.of(marker.id)),
                    name=self._ids.name(marker, self._plain) or None,
                    code=marker.code or None,
                    **self.place(marker.track, marker.position + behind),
                    dir=marker.direction and _DIRECTIONS[self._layout.towards(Port(marker.track, marker.direction))],
                    **details[kind],
                )
                written.append((key, marker))
        return written

    def _whole_markers(self, kind: MarkerKind, line: Line) -> Iterator[tuple[Marker, float]]:
        """A platform that runs on past a switch is a marker on each track, and one element here."""
        found: list[Marker] = []
        lengths: list[float] = []
        reaching: dict[object, int] = {}
        for key, entry in line.ports:
            arriving, reaching = reaching, {}
            for marker in in_order(each for each in self._yard.markers_on(key) if each.kind == kind):
                gaps = marker.position, self._yard.tracks[key].length - marker.position - marker.length
                before, behind = gaps if entry == "begin" else gaps[::-1]
                look = replace(marker, id="", track=entry, position=0.0, length=0.0)
                if marker.length and before <= TOLERANCE and look in arriving:
                    index = arriving.pop(look)
                    lengths[index] += marker.length
                else:
                    index = len(found)
                    found.append(marker)
                    lengths.append(marker.length)
                if kind == "platform" and marker.length and behind <= TOLERANCE:
                    reaching[look] = index
        return zip(found, lengths, strict=True)


def counts_up(posts: list[Milepost]) -> bool:
    return len(posts) < 2 or posts[1].mileage >= posts[0].mileage


def signal_type_of(text: str) -> str | None:
    """A type that railML has no word for is marked as another, and may have no blanks."""
    if text in _SIGNAL_TYPES or not text.strip():
        return text.strip() or None
    return "other:" + "".join(filter(str.isalnum, text.removeprefix("other:"))).ljust(2, "0")
