"""Finds what the pointer is on, as it is painted."""

import math
from typing import NamedTuple

from PySide6.QtCore import QRectF

from yardedit.gui.canvas.input import Pointer
from yardedit.layout.snapping import Hit, pick, pick_track
from yardedit.model import Box, Item, Marker, Note, Point, Stretch, Vehicle
from yardedit.model.geometry import nearest
from yardedit.pictures.backdrop import backdrop_box
from yardedit.pictures.labelling import note_labels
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
    hit = pick_track(scene.yard, pointer.at, pointer.radius)
    if hit is None:
        return None

    def gap(vehicle: Vehicle) -> float:
        return nearest(scene.yard.trace(vehicle.stretches[0]), hit.at).distance * pointer.zoom

    near = [vehicle for vehicle in scene.vehicles.values() if vehicle.track == hit.track and gap(vehicle) <= 3]
    return min(near, key=gap, default=None)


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
    hit = pick(yard, pointer.at, pointer.radius)
    on_node = hit is not None and hit.node is not None and math.dist(hit.at, pointer.at) * pointer.zoom <= 3
    if not on_node and (rider := vehicle_at(picture.scene, pointer) or marker_at(picture, pointer)):
        return Target(rider, pick_track(yard, pointer.at, 2 * pointer.radius))
    if note := next((note for note in yard.notes.values() if note_rect(picture, note).contains(*pixel)), None):
        return Target(note)
    if hit:
        return Target(yard.nodes[hit.node] if hit.node else yard.tracks[hit.track], hit)
    return next((Target(each) for each in yard.backdrops.values() if backdrop_box(each).holds(pointer.at)), None)


def box_of(scene: Scene, ids: list[str]) -> Box | None:
    """The box round some items."""
    yard, points = scene.yard, list[Point]()
    for item in filter(None, (scene.vehicles.get(key) or yard.get(key) for key in ids)):
        if isinstance(item, Vehicle | Marker):
            points += yard.trace(Stretch(item.track, item.position, item.position + item.length))
        elif item.id in yard.tracks:
            points += yard.line(item.id)
        else:
            points.append(item.at)  # type: ignore[union-attr]
    return Box.around(points) if points else None
