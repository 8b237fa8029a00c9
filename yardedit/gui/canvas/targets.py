"""Finds what the pointer is on, as it is painted."""

import math
from typing import NamedTuple

from PySide6.QtCore import QRectF

from yardedit.gui.canvas.input import Pointer
from yardedit.layout.snapping import Hit
from yardedit.model import Box, Item, Marker, Note, Point, Road, Stretch, Track, Vehicle
from yardedit.model.body import towards
from yardedit.model.geometry import nearest
from yardedit.model.lens import PLAIN, Lens
from yardedit.pictures.backdrop import backdrop_box
from yardedit.pictures.drawn_run import DrawnRun
from yardedit.pictures.labels.labelling import note_labels
from yardedit.pictures.picture import Picture
from yardedit.pictures.scene import Scene
from yardedit.pictures.symbols import marker_line


class Target(NamedTuple):
    item: Item
    hit: Hit | None = None


def note_rect(picture: Picture, note: Note) -> QRectF:
    rect = QRectF()
    for label in note_labels(note, picture.view, ""):
        rect |= label.rect.adjusted(0, 0, 4, 0)
    return rect


def vehicle_at(scene: Scene, pointer: Pointer) -> Vehicle | None:
    """A vehicle too small to hit is found from a few pixels beyond its ends."""
    hit = pointer.pick_track(scene.yard)
    if hit is None:
        return None

    riders = scene.vehicles_on([hit.track])
    gaps = [(DrawnRun(scene.yard, each.body).nearest(hit.at, pointer.lens)[1], each) for each in riders]
    gap, vehicle = min(gaps, key=lambda pair: pair[0], default=(math.inf, None))
    return vehicle if gap * pointer.zoom <= 3 else None


def marker_at(picture: Picture, pointer: Pointer) -> Marker | None:
    yard, pixel = picture.scene.yard, picture.view.pixel(pointer.at)
    near = yard.tracks_near(Box.around([pointer.at], 2 * pointer.radius)) if picture.shows_markers else ()
    for track_id in sorted(near):
        for marker in yard.markers_on(track_id):
            if nearest(marker_line(yard, picture.view, marker), pixel).distance <= 4.5:
                return marker
    return None


def target_at(picture: Picture, pointer: Pointer) -> Target | None:
    yard, pixel = picture.scene.yard, picture.view.pixel(pointer.at)
    hit = pointer.pick(yard)
    on_node = hit is not None and hit.node is not None and pointer.pixels_to(hit.at) <= 3
    vehicle = vehicle_at(picture.scene, pointer)
    # A node shows at a vehicle's end, but not under it.
    if on_node and vehicle and hit and hit.node:
        on_node = all(yard.tracks[part.track].node(towards(part)) != hit.node for part in vehicle.trail)
    if not on_node and (rider := vehicle or marker_at(picture, pointer)):
        return Target(rider, pointer.pick_track(yard, 2))
    if note := next((note for note in yard.notes.values() if note_rect(picture, note).contains(*pixel)), None):
        return Target(note)
    if hit:
        return Target(yard.nodes[hit.node] if hit.node else yard.tracks[hit.track], hit)
    return next((Target(each) for each in yard.shown_backdrops if backdrop_box(each).holds(pointer.at)), None)


def box_of(scene: Scene, ids: list[str], lens: Lens = PLAIN) -> Box | None:
    """The box round some items, as seen through the lens."""
    yard, points = scene.yard, list[Point]()
    for item in filter(None, (scene.vehicles.get(key) or yard.get(key) for key in ids)):
        if isinstance(item, Vehicle):
            points += DrawnRun(yard, item.body).line
        elif isinstance(item, Marker):
            points += yard.trace(Stretch(item.track, item.position, item.position + item.length))
        elif isinstance(item, Track | Road):
            points += [point for part in yard.course(item.id) for point in yard.line(part.track)]
        else:
            points.append(item.at)
    return Box.around(lens.line(points)) if points else None
