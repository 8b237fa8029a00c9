"""What a picture is of: all, the yard itself, a route, some items, or what a view shows."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from yardedit.layout.levelling import find_level, is_map, outlook
from yardedit.model import Box, Marker, Note, Point, Road, Stretch, Track, Vehicle, Yard, YardError
from yardedit.model.lens import Lens
from yardedit.pictures.pages.paper import FRAMES
from yardedit.pictures.scene import Scene
from yardedit.pictures.strokes import clip
from yardedit.pictures.viewport import Viewport
from yardedit.routing import Route

Line = Sequence[Point]


@dataclass(frozen=True)
class Subject:
    lens: Lens
    lines: Sequence[Line]
    """What must be in the picture, in the drawing's coordinates. A line may be a single point."""
    notes: Sequence[Note] = ()
    chosen_lens: bool = False
    """The user chose the lens, so a page may not widen the drawing to suit itself."""
    is_part: bool = False
    """It lies among other tracks, which fill what room is left."""
    is_overview: bool = False
    """It is to be taken in at a glance, so it stays on one page however small that makes it."""

    @property
    def box(self) -> Box:
        """As seen through the lens."""
        points = [*(point for line in self.lines for point in line), *(note.at for note in self.notes)]
        return Box.around(self.lens.line(points or [Point(0, 0)]))


def framed(scene: Scene, frame: str) -> Subject:
    """By one of `paper.FRAMES`. Where no route was found, "route" is the yard, with the mover and its obstacles."""
    yard = scene.yard
    lens, core = outlook(yard)
    everything = Subject(lens, _all_lines(yard), list(yard.notes.values()), _lens_is_chosen(yard))
    moving = [*route_lines(yard, scene.route), *_lines_of(scene, scene.culprits)]
    moving += map(yard.trace, scene.spot.body if scene.spot else ())
    if frame == "route" and scene.route:
        return part_of(yard, moving, lens)
    if frame not in FRAMES:
        raise YardError(f'unknown frame "{frame}": choose from {", ".join(FRAMES)}')
    if frame == "all" or core is None or not is_map(yard):
        return replace(everything, is_overview=is_map(yard))
    return replace(everything, lines=[*_within(everything.lines, lens, core), *moving])


def selected(scene: Scene, ids: Iterable[str]) -> Subject:
    keys, yard = list(ids), scene.yard
    subject = part_of(yard, list(_lines_of(scene, keys)), outlook(yard).lens)
    return replace(subject, notes=[yard.notes[key] for key in keys if key in yard.notes])


def in_view(scene: Scene, view: Viewport) -> Subject:
    frame, lens, yard = view.frame(), view.lens, scene.yard
    lines = list(_within(map(yard.line, yard.tracks_near(view.area())), lens, frame))
    notes = [note for note in yard.notes.values() if frame.holds(lens.seen(note.at))]
    lines = lines or [[lens.drawn(corner) for corner in frame.corners]]
    return Subject(lens, lines, notes, chosen_lens=True, is_overview=True)


def part_of(yard: Yard, lines: Sequence[Line], lens: Lens) -> Subject:
    """`lens` is the whole yard's. A map of a region has none, so there each part is levelled by itself."""
    subject = Subject(lens, lines, chosen_lens=_lens_is_chosen(yard), is_part=True, is_overview=is_map(yard))
    if lens.is_plain and is_map(yard) and not subject.chosen_lens:
        return replace(subject, lens=find_level(yard, lens, subject.box.grown(10 / yard.properties.scale)).lens)
    return subject


def route_lines(yard: Yard, route: Route | None) -> list[Line]:
    runs = (route.origin_body, *route.legs, route.body) if route else ()
    return [yard.trace(part) for run in runs for part in run]


def _lens_is_chosen(yard: Yard) -> bool:
    return is_map(yard) and (yard.properties.look.true_map or yard.properties.look.lens is not None)


def _all_lines(yard: Yard) -> list[Line]:
    return [yard.line(key) for key in yard.tracks]


def _lines_of(scene: Scene, ids: Iterable[str]) -> Iterator[Line]:
    yard = scene.yard
    for item in filter(None, (scene.vehicles.get(key) or yard.get(key) for key in ids)):
        if isinstance(item, Vehicle):
            yield from map(yard.trace, item.body)
        elif isinstance(item, Marker):
            yield yard.trace(Stretch(item.track, item.position, item.position + item.length))
        elif isinstance(item, Track | Road):
            yield from (yard.line(part.track) for part in yard.course(item.id))
        else:
            yield [item.at]


def _within(lines: Iterable[Line], lens: Lens, frame: Box) -> Iterator[Line]:
    for line in lines:
        for a, b in pairwise(lens.line(line)):
            if ends := clip(a, b, frame):
                yield [lens.drawn(end) for end in ends]
