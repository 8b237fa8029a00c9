"""Puts the scene together from the document, the plan, the route and the edit being previewed."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtGui import QPainter

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.highlights import SelectionLayer
from yardedit.gui.state.document import Document
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.route import RouteState
from yardedit.gui.state.route_finish import Spot
from yardedit.gui.widgets.appearance import Appearance
from yardedit.model import Backdrop, Body, Change, Draft, Element, Item, Node, Properties, Track, Vehicle, Yard
from yardedit.model.text import number
from yardedit.pictures.label_choice import USUAL, Labelled
from yardedit.pictures.picture import Picture
from yardedit.pictures.scene import Scene
from yardedit.routing import Route

_NOTHING = Change()


class SceneBuilder(QObject):
    def __init__(
        self, canvas: Canvas, document: Document, planning: PlanState, routing: RouteState, appearance: Appearance
    ) -> None:
        super().__init__(canvas)
        self._canvas, self._document, self._appearance = canvas, document, appearance
        self._planning, self._routing = planning, routing
        self._previewed, self._preview_tracks = _NOTHING, set[str]()
        self._grid, self._blamed = False, frozenset[str]()
        self._labelled = USUAL
        self._selection = SelectionLayer()
        self._playing: tuple[Mapping[str, Vehicle], Route | None] | None = None
        canvas.overlays.append(self._paint_selection)
        document.selected.connect(canvas.update)
        for source in (planning, routing, appearance):
            source.changed.connect(self._present)
        self.reset()

    def show_grid(self, shown: bool) -> None:
        self._grid = shown
        self._present()

    def blame(self, culprits: frozenset[str]) -> None:
        """Point at what makes a job impossible."""
        if culprits != self._blamed:
            self._blamed = culprits
            self._present()

    def label(self, labelled: frozenset[Labelled]) -> None:
        self._labelled = labelled
        self._present()

    def preview(self, change: Change | None) -> None:
        """Show the yard as it would be after the change."""
        if (change or _NOTHING) != self._previewed:
            old, self._previewed = self._previewed, change or _NOTHING
            self._present(old)

    def play(self, standing: Mapping[str, Vehicle] | None, route: Route | None = None) -> None:
        """Show these vehicles and this route while a train is drawn moving; None goes back to normal."""
        self._playing = None if standing is None else (standing, route)
        self._present()

    def reset(self) -> None:
        self._previewed, self._preview_tracks, self._playing = _NOTHING, set(), None
        self._canvas.cache.reset(
            Scene(self._document.yard, self._appearance.theme, grid=self._grid, labelled=self._labelled)
        )

    def follow(self, change: Change) -> None:
        old, self._previewed = self._previewed, _NOTHING
        self._present(Change(old.removed + change.removed, old.added + change.added))

    def _present(self, change: Change = _NOTHING) -> None:
        """`change` is how the yard differs from what was last shown, the present preview aside."""
        yard = self._document.yard
        if self._previewed:
            yard = Draft(yard)
            yard.apply(self._previewed)
        tracks = yard.tracks_touched(change) | self._preview_tracks
        self._preview_tracks = yard.tracks_touched(self._previewed)
        tracks |= self._preview_tracks
        old, new = self._canvas.scene, self._compose(yard)
        elements = (*change.removed, *change.added, *self._previewed.added, *self._previewed.removed)
        everywhere = (
            _overlays(old) != _overlays(new)
            or any(_shows_far_off(yard, element) for element in elements)
            or (
                new.route is not None
                and any(isinstance(element, Track | Node) for element in elements)
                and not tracks.isdisjoint(_tracks_of(new.route))
            )
        )
        if everywhere or elements or tracks or old.yard is not yard:
            self._canvas.cache.follow(new, tracks, everywhere=everywhere)
            self._canvas.update()

    def _compose(self, yard: Yard) -> Scene:
        routing, answer = self._routing, self._routing.answer
        scene = Scene(yard, self._appearance.theme, self._standing(yard), grid=self._grid, labelled=self._labelled)
        if self._playing:
            route = self._playing[1]
        elif routing.start is None:
            route, culprits = self._planning.shown()
            scene = replace(scene, culprits=culprits | self._blamed, done=route is not None)
        else:
            route, why = (answer.route, answer.diagnosis) if answer else (None, None)
            mover = routing.mover if isinstance(routing.start, Spot) else None
            scene = replace(
                scene,
                spot=mover if mover and lies_in(yard, mover.body) else None,
                reach=routing.reach,
                node_notes={key: (f"D {number(d, 1)}", f"M {m}") for key, (d, m) in routing.vectors.items()},
                culprits=frozenset((*why.tracks, *why.vehicles) if why else ()),
            )
        return replace(scene, route=route if route and can_show(route, yard) else None)

    def _standing(self, yard: Yard) -> Mapping[str, Vehicle] | None:
        standing = self._playing[0] if self._playing else self._planning.standing
        if standing is None:
            return None
        gone = {item.id for item in self._previewed.removed if isinstance(item, Vehicle)}
        placed = {item.id: item for item in self._previewed.added if isinstance(item, Vehicle)}
        return {key: each for key, each in standing.items() if lies_in(yard, each.body) and key not in gone} | placed

    def _paint_selection(self, painter: QPainter, picture: Picture) -> None:
        new = (item.id for item in self._previewed.added if isinstance(item, Item))
        fresh = [key for key in new if self._document.yard.get(key) is None and key not in picture.scene.yard.nodes]
        if not self._playing:
            self._selection.paint(painter, picture, [*self._document.selection, *fresh])


def _shows_far_off(yard: Yard, element: Element) -> bool:
    """A clearance mark may lie on a later track than its own, and the halo of a vehicle that fouls it too."""
    if isinstance(element, Track):
        reach = max(element.begin_clearance, element.end_clearance)
        return reach > element.length or bool(reach and any(each.trail for each in yard.vehicles_on(element.id)))
    return isinstance(element, Backdrop | Properties)


def _overlays(scene: Scene) -> tuple[object, ...]:
    return (
        scene.theme,
        scene.grid,
        scene.labelled,
        scene.route,
        scene.reach,
        scene.spot,
        scene.node_notes,
        scene.culprits,
        scene.standing,
        scene.goal_marks,
    )


def _tracks_of(route: Route) -> set[str]:
    return {stretch.track for run in (route.origin_body, *route.legs) for stretch in run}


def lies_in(yard: Yard, body: Body) -> bool:
    """False for a body of a moment ago, one of whose tracks has gone."""
    return all(part.track in yard.tracks for part in body)


def can_show(route: Route, yard: Yard) -> bool:
    """False for a route of a moment ago, some of whose tracks or nodes have gone."""
    return (
        route.found
        and all(track in yard.tracks for track in _tracks_of(route))
        and all(node in yard.nodes for node, _ in route.marks)
    )
