from PySide6.QtWidgets import QDialog

from tests.formats.osm.mapping import two_yards
from tests.gui.driver import lengths, select


def test_a_dragged_box_is_kept_in_one_undo_step(line):
    line.menu("Crop to a Box")
    line.drag((100, 100), (200, 150))
    assert (lengths(line), line.status) == ([400], "No track lies in that part.")
    line.press((100, -40))
    line.hover((300, 40))
    line.keys("Esc")
    line.release((300, 40))
    assert lengths(line) == [400]
    line.drag((300, 40), (100, -40))
    assert (lengths(line), line.kinds()) == ([200], {"open_end": 2})
    assert line.status.startswith("Cropped away 200 m of track.")
    line.keys("Ctrl+Z")
    assert lengths(line) == [400]


def test_the_selection_is_kept_and_what_goes_is_said(planned):
    before = planned.document.snapshot
    select(planned, planned.on("t8"))
    planned.menu("Crop to the Selection")
    assert (list(planned.yard.tracks), list(planned.yard.vehicles), planned.yard.plan.steps) == (["t8"], ["vans"], ())
    assert "3 vehicles" in planned.status
    assert "10 steps of the plan" in planned.status
    planned.keys("Ctrl+Z")
    assert planned.yard == before


def test_a_file_opens_whole_and_offers_its_yards(ui, dialogs, tmp_path):
    (path := tmp_path / "town.osm").write_bytes(two_yards().xml())
    ui.open(path)
    bar = ui.window.yard_choice
    assert (bar.isVisible(), bar.choice.count(), len(ui.yard.tracks)) == (True, 3, 25)
    ui.choose(bar.choice, "Nord")
    assert (ui.yard.properties.name, len(ui.yard.tracks), ui.document.path) == ("Nord", 13, None)

    ui.document.select(["w201"])
    ui.menu("Crop to the Selection")
    dialogs.will("Cancel", "Don't Save")
    bar.choice.setFocus()
    ui.keys("Up")
    assert (bar.choice.value, len(ui.yard.tracks)) == ("Nord", 1)
    ui.activate()
    bar.choice.setFocus()
    ui.keys("Up")
    assert (bar.choice.value, len(ui.yard.tracks)) == (None, 25)

    dialogs.will(QDialog.reject)
    ui.push(bar.map_options)
    assert dialogs.seen[-1] == "Import Part of a Map"
    ui.sample("demo")
    assert not bar.isVisible()
