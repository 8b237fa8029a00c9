from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest
from lxml import etree

from tests.mapped import mapped_yard, siding
from tests.pdfs import page_sizes, text_sizes
from tests.shared import shared
from yardedit import Router, load
from yardedit.layout.views import as_schematic
from yardedit.model import Box, Change, Node, Note, Point, Track, Yard, YardError
from yardedit.model.lens import Lens, Look
from yardedit.pictures import lettering
from yardedit.pictures.pages.export import pdf_of, svg_of
from yardedit.pictures.pages.folding import Folding
from yardedit.pictures.pages.framing import framed, in_view, selected
from yardedit.pictures.pages.paged_figure import lay_out
from yardedit.pictures.pages.paper import PAPERS, POINTS_PER_PIXEL, PageSetup, Paper
from yardedit.pictures.pages.sheet_pdf import sheet_pages
from yardedit.pictures.pages.strips import Area
from yardedit.pictures.scene import Scene
from yardedit.pictures.viewport import Viewport
from yardedit.shipped import SAMPLES
from yardedit.shunting import replay

pytestmark = pytest.mark.usefixtures("qapp")

AREA = Area(1100, 650)


def lines(rows, columns, *more):
    """Parallel lines, each of so many tracks named like "r2c7"."""
    nodes = [Node(f"n{r}_{c}", Point(300 * c, 20 * r)) for r in range(rows) for c in range(columns + 1)]
    places = [(r, c) for r in range(rows) for c in range(columns)]
    tracks = [Track(f"t{r}_{c}", f"n{r}_{c}", f"n{r}_{c + 1}", 300, name=f"r{r}c{c}") for r, c in places]
    return Yard([*nodes, *tracks, *more])


def pages_of(yard, frame="yard", route=None, paper="A4", title="A yard", **options):
    scene = Scene(yard, route=route)
    return lay_out(scene, framed(scene, frame), PageSetup(PAPERS[paper], **options), title)


def strips_of(yard, pages=None, frame="yard", route=None):
    scene = Scene(yard, route=route)
    return Folding(scene, framed(scene, frame)).strips([AREA], pages)[1]


def texts(page):
    return [text.text for text in etree.fromstring(svg_of(page)).iter("{*}text")]


def shown(strips, point):
    return any(
        Box(0, 0, each.view.width, each.view.height).grown(1e-6).holds(each.view.pixel(point)) for each in strips
    )


def test_the_smallest_lettering_is_6_points_on_paper():
    assert min(face.size for face in lettering._FACES.values()) * POINTS_PER_PIXEL >= 6


@pytest.mark.parametrize("paper", PAPERS)
def test_a_pdf_has_the_size_of_its_paper_and_no_text_under_6_points(paper):
    yard = load(SAMPLES / "marshalling-yard.railml")
    pdf = pdf_of(pages_of(yard, paper=paper))
    assert [sorted(size) for size in page_sizes(pdf)] == [list(PAPERS[paper][:2])]
    assert len(text_sizes(pdf)) > 40
    assert 6 <= min(text_sizes(pdf)) < 7.5


def test_the_sheet_has_no_text_under_6_points_in_its_pictures_either():
    pdf = pdf_of(sheet_pages(replay(load(SAMPLES / "long-train.railml")), "Long", PAPERS["letter"]))
    assert set(page_sizes(pdf)) == {(612, 792)}
    assert 6 <= min(text_sizes(pdf)) < 7


@pytest.mark.parametrize(("rows", "columns"), [(1, 1), (6, 12), (4, 60), (110, 4)])
@pytest.mark.parametrize("pages", [None, 1, 3])
def test_strips_show_everything_and_stay_apart_on_their_pages(rows, columns, pages):
    yard = lines(rows, columns)
    strips = strips_of(yard, pages)
    assert pages is None or strips[-1].page < pages
    assert all(shown(strips, node.at) for node in yard.nodes.values())
    boxes = [(each.page, Box(*each.at, each.at.x + each.view.width, each.at.y + each.view.height)) for each in strips]
    assert all(Box(0, 0, *AREA).grown(0.01).holds(corner) for _, box in boxes for corner in box.corners)
    assert not any(page == other and a.touches(b) for (page, a), (other, b) in combinations(boxes, 2))


def test_a_long_yard_folds_to_fill_the_page_and_says_where_it_goes_on():
    strips = strips_of(lines(6, 12))
    assert len(strips) > 1
    assert sum(each.view.width * each.view.height for each in strips) > 0.75 * AREA.width * AREA.height
    (page,) = pages_of(lines(6, 12))
    words = Counter(texts(page))
    assert words["A"] == 2
    assert words["goes on below"] == words["from above"] > 0
    assert all(words[f"r{row}c{column}"] for row in range(6) for column in range(12))


def test_a_large_yard_runs_over_pages_unless_one_is_asked_for():
    yard = lines(40, 20)
    first, second, *others = pages_of(yard)
    assert {"to page 2", f"Page 1 of {len(others) + 2}"} <= set(texts(first))
    assert "from page 1" in texts(second)
    assert len(pages_of(yard, pages=1)) == 1


def test_a_tall_yard_says_where_its_lower_part_is():
    first, second, *_ = pages_of(lines(150, 1))
    assert "lower part on page 2" in texts(first)
    assert "upper part on page 1" in texts(second)


def test_a_note_at_the_end_is_not_cut_off():
    words = "A long note that reaches far beyond the last track"
    (*_, last) = strips_of(lines(6, 12, Note("note", Point(3600, 60), words)))
    width = lettering.measure(lettering.Text(words, lettering.Style.NOTE, ""))[0]
    assert last.view.pixel(Point(3600, 60)).x + width <= last.view.width


def test_the_frames_of_a_map():
    yard = mapped_yard()
    route = Router(yard).route(start=siding(yard, 1), finish=siding(yard, 3), length=50)
    far, start = min(node.at for node in yard.nodes.values()), yard.trace(route.origin_body[0])[0]
    whole, core, moving = (strips_of(yard, None, frame, route) for frame in ("all", "yard", "route"))
    assert [shown(each, far) for each in (whole, core, moving)] == [True, False, False]
    assert all(shown(each, start) for each in (whole, core, moving))
    assert whole[0].view.zoom < core[0].view.zoom < moving[0].view.zoom
    assert {"N", "stop and reverse"} <= set(texts(pages_of(yard, "route", route)[0]))


def test_a_widening_that_was_chosen_is_kept():
    yard = mapped_yard()
    yard.apply(Change((yard.properties,), (replace(yard.properties, look=Look(Lens(40, 7))),)))
    assert {each.view.lens for each in strips_of(yard)} == {Lens(40, 7)}


def test_the_selection_and_the_view_leave_the_rest_out():
    scene, setup = Scene(lines(6, 12)), PageSetup(PAPERS["A4"])
    for subject in (selected(scene, ["t2_0"]), in_view(scene, Viewport(400, 300, 1.0))):
        (page,) = lay_out(scene, subject, setup, "")
        assert "r2c0" in texts(page)
        assert "r2c5" not in texts(page)


def test_an_empty_yard_and_an_endless_title_still_make_a_page():
    (page,) = pages_of(Yard(), title="word " * 3000, orientation="portrait")
    assert page.width < page.height
    assert all(label.top + label.height < page.height for label in page.labels)


def test_a_paper_that_is_too_small_is_refused():
    scene = Scene(lines(1, 1))
    with pytest.raises(YardError, match="too small"):
        lay_out(scene, framed(scene, "all"), PageSetup(Paper(100, 120)), "Label")


def test_real_yards_are_readable_on_one_page():
    gremberg = load(shared("real/gremberg.osm"))
    route = Router(gremberg).route(start="w50889579", finish="w114389435_2", length=200)
    for pages, names in (
        (pages_of(gremberg, "route", route), {"1", "2666"}),
        (pages_of(as_schematic(load(shared("real/erfurt.osm")))), {"295", "395", "401", "402"}),
        (pages_of(load(shared("real/weert.railml"))), {"Track 1", "Loop 3", "Siding 22", "Spv14"}),
    ):
        assert len(pages) == 1
        assert names <= set(texts(pages[0]))
        assert min(text_sizes(pdf_of(pages))) >= 6
