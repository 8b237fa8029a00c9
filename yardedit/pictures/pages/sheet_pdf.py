"""The shunting sheet as pages: for each step what to do, the switches to set, and a picture."""

from collections.abc import Iterator, Sequence

from yardedit.layout.levelling import is_map, outlook
from yardedit.model import Point
from yardedit.model.text import counted, duration
from yardedit.pictures.label_choice import USUAL, Labelled
from yardedit.pictures.lettering import Style, Text, label_at, measure
from yardedit.pictures.pages.folding import Folding
from yardedit.pictures.pages.framing import Subject, framed, part_of, route_lines
from yardedit.pictures.pages.match_lines import mark_cuts
from yardedit.pictures.pages.page import SCREEN_POINTS_PER_PIXEL, Page, for_paper, height_of, rows_of
from yardedit.pictures.pages.paper import POINTS_PER_PIXEL, Paper
from yardedit.pictures.pages.strips import Area, Strip
from yardedit.pictures.pages.switch_list import switch_list_blocks
from yardedit.pictures.route import totals
from yardedit.pictures.scene import Scene
from yardedit.pictures.theme import LIGHT
from yardedit.routing import describe
from yardedit.shunting import Replay, SheetRow, sheet_of

_FOOT, _NORTH = 26.0, 52.0
_PICTURE_SCALE = POINTS_PER_PIXEL / SCREEN_POINTS_PER_PIXEL
"""The words are larger than the lettering of the pictures."""
_STEP_HEIGHT, _YARD_HEIGHT = 420.0, 700.0


def sheet_pages(
    replayed: Replay, title: str, paper: Paper, *, compact: bool = False, labelled: frozenset[Labelled] = USUAL
) -> list[Page]:
    """The compact form is a switch list alone: no pictures, and no switches to set."""
    sheet, pages = sheet_of(replayed), _Pages(f"{'Switch list' if compact else 'Shunting sheet'}: {title}", paper)
    figures = f"{counted(len(sheet.rows), 'step')} · {totals(sheet.distance, sheet.reversals, sheet.seconds)}"
    head = [Text(pages.title, Style.TITLE, LIGHT.ink), Text(figures, Style.NOTE, LIGHT.muted)]
    pages.block([*head, Text(sheet.credit, Style.CAPTION, LIGHT.muted)])
    if compact:
        for block in switch_list_blocks(replayed, sheet):
            pages.block(block, gap=0.3)
        return pages.numbered()
    lens = outlook(replayed.yard_after()).lens
    for row in sheet.rows:
        if row.problem:
            pages.block(list(_words(replayed, row)))
            continue
        # A move is shown on the yard as it is before it, and a coupling as it is afterwards.
        yard, outcome = replayed.yard_after(row.number - bool(row.route)), replayed.outcomes[row.number - 1]
        bodies = [yard.trace(part) for vehicle in (*outcome.before, *outcome.after) for part in vehicle.stretches]
        scene = for_paper(Scene(yard, route=row.route, corner_notes=False, labelled=labelled))
        subject = part_of(yard, [*bodies, *route_lines(yard, row.route)], lens)
        pages.block(list(_words(replayed, row)), scene, pages.fold(scene, subject, _STEP_HEIGHT))
    if not replayed.failure:
        scene = Scene(replayed.yard_after(), corner_notes=False, labelled=labelled)
        strips = pages.fold(scene, framed(scene, "yard"), _YARD_HEIGHT)
        pages.block([Text("When all is done", Style.TRACK, LIGHT.ink)], scene, strips)
    return pages.numbered()


class _Pages:
    """Blocks of words with a picture, one below the other."""

    def __init__(self, title: str, paper: Paper) -> None:
        width, height, self._margin = (points / SCREEN_POINTS_PER_PIXEL for points in paper)
        self.title, self._pages = title, [Page(title, width, height)]
        self._width, self._bottom, self._y = width - 2 * self._margin, height - self._margin - _FOOT, self._margin

    def fold(self, scene: Scene, subject: Subject, height: float) -> list[Strip]:
        area = Area(
            (self._width - _NORTH * is_map(scene.yard)) / _PICTURE_SCALE, min(height, self._bottom - self._margin)
        )
        return Folding(scene, subject, compact=True).strips([area], 1)[1]

    def block(
        self, texts: list[Text], scene: Scene | None = None, strips: Sequence[Strip] = (), gap: float = 1.0
    ) -> None:
        """Kept on one page where it can be."""
        rows = rows_of(texts, self._width)
        tall = (strips[-1].at.y + strips[-1].view.height) * _PICTURE_SCALE + 4 if strips else 0.0
        self._make_room(height_of(rows) + tall)
        for row in rows:
            self._y = self._make_room(measure(row)[1]).write([row], self._margin, self._y)
        page = self._make_room(tall)
        if scene:
            for strip in strips:
                corner = Point(self._margin, self._y + 4).plus(strip.at, _PICTURE_SCALE)
                page.show(scene, strip.view, corner, scale=_PICTURE_SCALE)
                mark_cuts(page, strip, strips, corner, _PICTURE_SCALE)
            if is_map(scene.yard):
                page.north_arrow(strips[0].view, Point(self._margin + self._width, self._y + 4), narrow=True)
        self._y += tall + 6 * gap
        page.rule(Point(self._margin, self._y), Point(self._margin + self._width, self._y))
        self._y += 6 + 6 * gap

    def _make_room(self, height: float) -> Page:
        if self._y > self._margin and self._y + height > self._bottom:
            self._pages.append(Page(self.title, self._pages[0].width, self._pages[0].height))
            self._y = self._margin
        return self._pages[-1]

    def numbered(self) -> list[Page]:
        for number, page in enumerate(self._pages, 1):
            text = Text(f"Page {number} of {len(self._pages)}", Style.MINOR, LIGHT.muted)
            page.labels.append(label_at(text, self._margin + self._width - measure(text)[0], self._bottom + 16))
        return self._pages


def _words(replayed: Replay, row: SheetRow) -> Iterator[Text]:
    yield Text(f"{row.number}. {row.text}", Style.TRACK, LIGHT.ink)
    if row.problem:
        yield Text(f"Does not work: {row.problem}", Style.CAPTION, LIGHT.alert)
        return
    if row.route is None:
        verb, numbers = ("Leave", row.left) if row.left else ("Pick up", row.picked_up)
        yield Text(f"☐ {verb} {', '.join(numbers)}.", Style.CAPTION, LIGHT.ink)
        if row.seconds:
            yield Text(duration(row.seconds), Style.CAPTION, LIGHT.muted)
        return
    figures = totals(row.distance, row.route.reversals, row.seconds)
    yield Text(f"From {row.start} to {row.finish} · {figures}", Style.CAPTION, LIGHT.muted)
    yield Text(f"From the head: {', '.join(row.units)}", Style.CAPTION, LIGHT.muted)
    if row.pause:
        yield Text(f"☐ Change direction ({duration(row.pause)}).", Style.CAPTION, LIGHT.ink)
    for sentence, settings in zip(describe(replayed.yard_after(row.number - 1), row.route), row.switches, strict=True):
        switches = f"Set {', '.join(setting.text for setting in settings)}. " if settings else ""
        yield Text(f"☐ {switches}{sentence}.", Style.CAPTION, LIGHT.ink)
