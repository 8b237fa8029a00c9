"""Finds the yard itself on a map, the direction of its tracks, and how much wider it must be shown."""

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise, product
from statistics import median
from typing import NamedTuple

from yardedit.model import GRID, Box, Point, Yard
from yardedit.model.lens import PLAIN, Lens

__all__ = ["Outlook", "find_level", "is_map", "outlook"]

MAPPED_SPACING = 5.0
"""About the metres between parallel tracks."""
WIDENINGS = (1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30)

_SIDE = 50.0
"""Track is counted in squares of so many metres."""
_GAP, _THROAT = 6, 2
"""In squares: how far apart two parts of one yard may be, and how far it reaches beyond where it is dense."""
_ASKEW = 12.0
"""Degrees off the yard's direction."""
_LONGEST_YARD = 8000.0
_WINDOW = (900.0, 620.0)
_APART = 14.0
"""Pixels between parallel tracks that are aimed at in such a window."""

_Cell = tuple[int, int]


class Outlook(NamedTuple):
    lens: Lens
    frame: Box | None
    """What is worth showing, as seen through the lens; None for an empty drawing."""


class _Bit(NamedTuple):
    """A short piece of track."""

    at: Point
    run: complex
    cell: _Cell
    main: bool


def is_map(yard: Yard) -> bool:
    """Whether what it shows is a map."""
    return not yard.properties.shows_schematic and has_map(yard)


def has_map(yard: Yard) -> bool:
    """In either view. A track plan's tracks may have places on earth too, but only a map draws them to one scale."""
    mapped = (track for track in islice(yard.tracks.values(), 200) if track.geo and track.geo[0] != track.geo[-1])
    scales, on_grid = [], True
    for track in islice(mapped, 9):
        ends = (yard.nodes[track.begin], yard.nodes[track.end])
        a, b = (node.other_at or node.at if yard.properties.shows_schematic else node.at for node in ends)
        (west, south), (east, north) = track.geo[0], track.geo[-1]
        on_earth = complex(math.remainder(east - west, 360) * math.cos(math.radians(south)), south - north)
        scales.append(complex(b.x - a.x, b.y - a.y) / on_earth)
        on_grid &= not math.remainder(a.x, GRID)
    usual = median(map(abs, scales)) if scales else 0.0
    return not on_grid and 2 * sum(abs(scale - usual) < 0.1 * usual for scale in scales) > len(scales)


def narrowing(yard: Yard) -> float:
    """How many times closer its parallel tracks are drawn than those of a track plan."""
    return max(2 * GRID * yard.properties.scale / MAPPED_SPACING, 1.0) if is_map(yard) else 1.0


def outlook(yard: Yard, lens: Lens | None = None) -> Outlook:
    """How a yard is first shown. A map is framed on its sidings, level and widened; any other drawing is whole.

    The lens is the one given, else the one saved with the yard, else found. A map of several yards that lie in
    different directions stays north up and whole.
    """
    if not is_map(yard):
        return Outlook(PLAIN, yard.bounds())
    look, core = yard.properties.look, _core(list(_bits(yard, yard.tracks)), yard.properties.scale)
    lens = lens or (PLAIN if look.true_map else look.lens or _lens_for(core, yard.properties.scale))
    if not core:
        return Outlook(lens, whole_frame(yard, lens))
    return Outlook(lens, Box.around(lens.line(_ends(core))))


def whole_frame(yard: Yard, lens: Lens) -> Box | None:
    """The box round all tracks and notes, as seen through the lens."""
    points = [*(point for key in yard.tracks for point in yard.line(key)), *(note.at for note in yard.notes.values())]
    return Box.around(lens.line(points)) if points else None


def find_level(yard: Yard, lens: Lens = PLAIN, frame: Box | None = None) -> Outlook:
    """Found afresh, for the whole map or for the tracks that are seen in a frame through another lens."""
    bits = _bits(yard, yard.tracks_near(lens.covering(frame)) if frame else yard.tracks)
    seen = [bit for bit in bits if frame is None or frame.holds(lens.seen(bit.at))]
    core = _core(seen, yard.properties.scale)
    found = _lens_for(core, yard.properties.scale)
    return Outlook(found, Box.around(found.line(_ends(core or seen))) if seen else None)


def _bits(yard: Yard, keys: Iterable[str]) -> Iterator[_Bit]:
    side = _SIDE / yard.properties.scale
    for key in sorted(keys):
        main = yard.tracks[key].usage == "mainTrack"
        for a, b in pairwise(yard.line(key)):
            # Bounded, as one stray node may make a segment thousands of kilometres long.
            steps = min(math.ceil(2 * math.dist(a, b) / side), 200)
            for step in range(steps):
                run = complex(b.x - a.x, b.y - a.y) / steps
                x, y = a.x + run.real * (step + 0.5), a.y + run.imag * (step + 0.5)
                yield _Bit(Point(x, y), run, (math.floor(x / side), math.floor(y / side)), main)


def _ends(bits: Iterable[_Bit]) -> Iterator[Point]:
    return (Point(x + run.real * half, y + run.imag * half) for (x, y), run, _, _ in bits for half in (-0.5, 0.5))


def _core(bits: Sequence[_Bit], scale: float) -> list[_Bit]:
    """Those of the one yard that the map is of; none if it is of a whole region."""
    if not bits:
        return []
    crowded = _crowded(bits, scale)
    box = Box.around(bit.at for bit in crowded)
    if math.hypot(box.width, box.height) * scale > _LONGEST_YARD:
        return []
    core = _crowded(crowded, scale, along=_commonest_angle(crowded))
    # Where little else is mapped, nothing is gained by leaving it out.
    box, whole = (Box.around(bit.at for bit in each) for each in (core, bits))
    return list(bits) if whole.width + whole.height <= 1.15 * (box.width + box.height) else core


def _crowded(bits: Sequence[_Bit], scale: float, along: float | None = None) -> list[_Bit]:
    """Those in and beside the squares where most tracks lie abreast. Main lines, and lines askew, count for less."""
    abreast: dict[_Cell, float] = dict.fromkeys((bit.cell for bit in bits), 0.0)
    for bit in bits:
        askew = along is not None and _is_askew(bit, along)
        abreast[bit.cell] += min(abs(bit.run) * scale / _SIDE, 1.0) * (0.6 if bit.main else 1) * (0.4 if askew else 1)
    least = min(0.45 * max(abreast.values()), 4.5)
    groups = sorted(_groups({cell for cell, count in abreast.items() if count >= least}), key=len, reverse=True)
    dense = {cell for group in groups if len(group) >= len(groups[0]) / 4 for cell in group}
    steps = list(product(range(-_THROAT, _THROAT + 1), repeat=2))
    near = {(x + right, y + down) for x, y in dense for right, down in steps}
    found = [bit for bit in bits if bit.cell in near]
    if along is None:
        return found
    # Widening makes height dear, so none of it goes to lines that only pass by.
    level = Lens(along).seen
    heights = [level(bit.at).y for bit in found if bit.cell in dense and not _is_askew(bit, along)]
    top, bottom = min(heights, default=-math.inf) - _SIDE / scale, max(heights, default=math.inf) + _SIDE / scale
    return [bit for bit in found if top <= level(bit.at).y <= bottom]


def _is_askew(bit: _Bit, along: float) -> bool:
    return abs(math.remainder(_angle(bit) - along, 180)) > _ASKEW


def _angle(bit: _Bit) -> float:
    return math.degrees(cmath.phase(bit.run))


def _groups(cells: set[_Cell]) -> Iterator[list[_Cell]]:
    steps = list(product(range(-_GAP, _GAP + 1), repeat=2))
    for first in sorted(cells):
        if first in cells:
            cells.remove(first)
            group = [first]
            for x, y in group:
                found = cells.intersection((x + right, y + down) for right, down in steps)
                cells -= found
                group += found
            yield group


def _lens_for(bits: Sequence[_Bit], scale: float) -> Lens:
    if not bits:
        return PLAIN
    angle = _commonest_angle(bits)
    box = Box.around(Lens(angle).line(_ends(bits)))
    wanted = _APART * box.width * scale / (_WINDOW[0] * MAPPED_SPACING)
    # Once it fills the window's height, more widening only makes it shorter.
    most = 1.25 * (_WINDOW[1] / _WINDOW[0]) * box.width / (box.height or 1e-9)
    return Lens(angle, max(step for step in WIDENINGS if step <= max(min(1.2 * wanted, most), 1)))


def _commonest_angle(bits: Sequence[_Bit]) -> float:
    """In degrees from -90 to 90. Not the mean, since the fans must come out level whatever the throats do."""
    angles = [(_angle(bit), abs(bit.run) * (0.3 if bit.main else 1.0)) for bit in bits]
    votes: Counter[int] = Counter()
    for angle, weight in angles:
        votes[round(angle) % 180] += round(100 * weight)
    best: float = max(range(180), key=lambda at: sum(votes[(at + by) % 180] * (9 - abs(by)) for by in range(-8, 9)))
    for reach in (6.0, 3.0, 1.5, 0.7):
        near = [(off, weight) for angle, weight in angles if abs(off := math.remainder(angle - best, 180)) <= reach]
        best += sum(off * weight for off, weight in near) / (sum(weight for _, weight in near) or 1.0)
    return round(math.remainder(best, 180), 2)
