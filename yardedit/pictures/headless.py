"""Pictures for the command line, which need no display."""

import sys
from pathlib import Path

from yardedit.atomic import write_atomically
from yardedit.model import Yard, YardError
from yardedit.model.phrases import for_people
from yardedit.pictures.label_choice import USUAL, Labelled
from yardedit.pictures.pages.paper import PAPERS, PageSetup, paper_named
from yardedit.pictures.qt_libraries import require_libraries
from yardedit.routing import Route
from yardedit.shunting import Replay


def _start_qt() -> None:
    require_libraries()
    from PySide6.QtGui import QFontDatabase, QGuiApplication

    if QGuiApplication.instance() is None:
        # Windows and macOS need no screen for their own platform, and the offscreen one finds no fonts there.
        QGuiApplication(["yardedit", *(["-platform", "offscreen"] if sys.platform.startswith("linux") else [])])
    if not QFontDatabase.families():
        raise YardError(
            "there is no font to write labels with. On Debian or Ubuntu: sudo apt install fonts-dejavu-core"
        )


def write_picture(
    yard: Yard,
    path: Path,
    title: str,
    route: Route | None = None,
    *,
    of_vehicle: bool = False,
    frame: str | None = None,
    paper: str | None = None,
    orientation: str | None = None,
    pages: int | None = None,
    labelled: frozenset[Labelled] = USUAL,
) -> None:
    """With no route found, the picture says why and points at the cause. The options are those of `render`."""
    path = Path(path)
    if frame == "route" and route is None:
        raise YardError("there is no route to frame: give its start, finish and length, or a vehicle and a finish")
    if paper is None and (orientation or pages is not None):
        raise YardError(f"an orientation or a number of pages needs a paper: choose from {', '.join(PAPERS)}")
    if pages is None and path.suffix.lower() != ".pdf":
        pages = 1
    setup = None if paper is None else PageSetup(paper_named(paper), orientation, pages)
    _start_qt()
    from yardedit.pictures.pages.export import export
    from yardedit.pictures.pages.framing import framed
    from yardedit.pictures.pages.paged_figure import lay_out
    from yardedit.pictures.route import mover_of
    from yardedit.pictures.scene import Scene

    scene, remark = Scene(yard, labelled=labelled), ""
    if route is not None:
        why = route.diagnosis
        spot = None if of_vehicle else mover_of(route)
        culprits = frozenset((*why.tracks, *why.vehicles))
        scene = Scene(yard, route=route if route.found else None, spot=spot, culprits=culprits, labelled=labelled)
        remark = f"No route: {for_people(why.reason)}"
    subject = framed(scene, frame or ("route" if setup and scene.route else "yard"))
    export(lay_out(scene, subject, setup, title, remark), path)


def write_sheet(replayed: Replay, path: Path, title: str, *, paper: str = "A4", compact: bool = False) -> None:
    size = paper_named(paper)
    _start_qt()
    from yardedit.pictures.pages.export import pdf_of
    from yardedit.pictures.pages.sheet_pdf import sheet_pages

    write_atomically(path, pdf_of(sheet_pages(replayed, title, size, compact=compact)))
