"""A figure on paper: its drawing folded to fill the pages, and the words and the legend on each of them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from yardedit.layout.levelling import is_map
from yardedit.model import Point, Yard
from yardedit.model.text import metres
from yardedit.pictures.lettering import Style, Text, label_at, measure
from yardedit.pictures.north_arrow import NORTH_RADIUS
from yardedit.pictures.pages.figure import Figure, Words, words_for
from yardedit.pictures.pages.folding import Folding
from yardedit.pictures.pages.framing import Subject
from yardedit.pictures.pages.key_plan import KEY_PLAN_HEIGHT, KEY_PLAN_WIDTH, paint_key_plan
from yardedit.pictures.pages.legend import Legend
from yardedit.pictures.pages.match_lines import mark_cuts
from yardedit.pictures.pages.page import Page, for_paper, height_of, rows_of
from yardedit.pictures.pages.paper import ORIENTATIONS, POINTS_PER_PIXEL, PageSetup, Paper
from yardedit.pictures.pages.strips import GAP, Area, Strip, spread
from yardedit.pictures.picture import Picture
from yardedit.pictures.scene import Scene
from yardedit.pictures.shape_cache import Shapes
from yardedit.pictures.theme import LIGHT
from yardedit.pictures.viewport import Viewport

_AIR, _LAST_LINE = 16.0, 14.0
_COMPASS = 190.0
"""The width of the north arrow with its words."""
_SCALE_BAR = 120.0


def lay_out(
    scene: Scene, subject: Subject, setup: PageSetup | None, title: str, remark: str = "", *, before: Yard | None = None
) -> Sequence[Page]:
    """With no paper it is one page, as large as the drawing needs."""
    if setup is None:
        return [Figure(scene, title, remark, before=before, subject=subject)]
    scene = replace(for_paper(scene), corner_notes=False)
    words, folding = words_for(scene, title, remark, before), Folding(scene, subject)
    # The legend's height depends on the strips, and theirs on it, so room is kept for all that a close view would show.
    box = subject.box
    close = Viewport(box.width * 40, box.height * 40, 40, -box.left * 40, -box.top * 40, subject.lens)
    fullest = Picture(scene, close, labelled=False)
    orientations = [setup.orientation] if setup.orientation else ORIENTATIONS[::-1]
    forms = [_Form(setup.paper.turned(each), scene, words, fullest) for each in orientations]
    area, strips = folding.strips([form.area for form in forms], setup.pages)
    form, shapes = next(form for form in forms if form.area == area), Shapes(scene.yard, strips[0].view.lens)
    return [form.page(number, subject, strips, shapes) for number in range(strips[-1].page + 1)]


class _Form:
    """What stands round the drawing on a page of one shape."""

    def __init__(self, paper: Paper, scene: Scene, words: Words, fullest: Picture) -> None:
        self._scene, self._title, self._mapped = scene, words.title.name, is_map(scene.yard)
        self._width, self._height, self._margin = (points / POINTS_PER_PIXEL for points in paper)
        width = self._width - 2 * self._margin
        beside = width - _COMPASS * self._mapped
        self._head = [*_at_most(2, [words.title], beside), *_at_most(4, _parted(words.summary, beside), beside)]
        self._steps = _at_most(int(0.35 * self._height / 21), words.steps, width)
        self._credit = _at_most(2, [Text(scene.yard.properties.credit, Style.MINOR, LIGHT.muted)], width - 300)
        self._top = self._margin + max(height_of(self._head), 2 * NORTH_RADIUS * self._mapped) + _AIR
        self._last_line = self._height - self._margin - max(height_of(self._credit), _LAST_LINE) + 4
        self._steps_top = self._last_line - 6 - height_of(self._steps)
        self.area = Area(width, self._steps_top - Legend([fullest], width).height - _AIR - 8 - self._top)

    def page(self, number: int, subject: Subject, strips: Sequence[Strip], shapes: Shapes) -> Page:
        page, left = Page(self._title, self._width, self._height, POINTS_PER_PIXEL), self._margin
        own = [strip for strip in strips if strip.page == number]
        legend = Legend([Picture(self._scene, strip.view, shapes, labelled=False) for strip in own], self.area.width)
        legend_top = self._steps_top - legend.height
        page.write(self._head, left, self._margin)
        for index, strip in enumerate(spread(own, legend_top - _AIR - 8 - self._top)):
            corner = strip.at.plus(Point(left, self._top))
            if index and subject.is_part:
                # The tracks round a route run off the strips, which would else seem to be one drawing.
                page.rule(Point(left, corner.y - GAP / 2), Point(left + self.area.width, corner.y - GAP / 2), LIGHT.ink)
            page.show(self._scene, strip.view, corner, shapes)
            mark_cuts(page, strip, strips, corner)
        page.rule(Point(left, legend_top - 8), Point(left + self.area.width, legend_top - 8))
        legend.put_on(page, Point(left, legend_top))
        page.write(self._steps, left, self._steps_top + 2)
        page.write(self._credit, left, self._last_line)
        right = self._width - self._margin
        if count := strips[-1].page:
            text = Text(f"Page {number + 1} of {count + 1}", Style.MINOR, LIGHT.muted)
            page.labels.append(label_at(text, right - measure(text)[0], self._last_line))
            right -= measure(text)[0] + 24
            self._key_plan(page, subject, own)
        if self._mapped:
            page.north_arrow(own[0].view, Point(self._width - self._margin, self._margin))
            self._scale_bar(page, own[0].view, right)
        return page

    def _key_plan(self, page: Page, subject: Subject, strips: Sequence[Strip]) -> None:
        """Beside the title, if that leaves room."""
        left = self._width - self._margin - _COMPASS * self._mapped - KEY_PLAN_WIDTH
        if subject.lines and all(self._margin + measure(row)[0] < left for row in self._head):
            page.draw(partial(paint_key_plan, subject, strips), Point(left, self._top - KEY_PLAN_HEIGHT - 6))

    def _scale_bar(self, page: Page, view: Viewport, right: float) -> None:
        """True along the tracks."""
        per_pixel = self._scene.yard.properties.scale / view.zoom
        power = 10.0 ** math.floor(math.log10(_SCALE_BAR * per_pixel))
        length = max(step * power for step in (1, 2, 5) if step == 1 or step * power <= _SCALE_BAR * per_pixel)
        left, y = right - length / per_pixel, self._last_line + 5
        page.rule(Point(left, y), Point(right, y), LIGHT.muted)
        for x in (left, right):
            page.rule(Point(x, y - 4), Point(x, y + 4), LIGHT.muted)
        text = Text(metres(length, 1), Style.MINOR, LIGHT.muted)
        page.labels.append(label_at(text, left - 6 - measure(text)[0], self._last_line))


def _parted(summary: Text, width: float) -> list[Text]:
    """One that needs two rows is broken at its last colon, so that the figures stay together."""
    words, colon, figures = summary.name.rpartition(": ")
    if measure(summary)[0] <= width:
        return [summary]
    return [summary._replace(name=words + colon), summary._replace(name=figures)]


def _at_most(count: int, texts: list[Text], width: float) -> list[Text]:
    """Rows. The words may not crowd out the drawing."""
    rows = rows_of(texts, width)
    if len(rows) > count:
        rows[count - 1 :] = [rows[count - 1]._replace(name=f"{rows[count - 1].name} …")]
    return rows
