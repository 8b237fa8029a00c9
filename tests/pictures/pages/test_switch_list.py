from yardedit import load
from yardedit.pictures.pages.paper import PAPERS
from yardedit.pictures.pages.sheet_pdf import sheet_pages
from yardedit.pictures.pages.switch_list import switch_list_blocks
from yardedit.shipped import SAMPLES
from yardedit.shunting import replay, sheet_of


def test_the_compact_sheet_names_every_wagon_and_takes_one_page(qapp):
    replayed = replay(load(SAMPLES / "making-up-a-train.railml"))
    blocks = [[text.name for text in block] for block in switch_list_blocks(replayed, sheet_of(replayed))]
    assert blocks[1][0].startswith("☐ 1. Move from Headshunt to A")
    assert blocks[1][1].startswith("☐ 2. Pick up 4 wagons")
    assert blocks[1][2] == "vans/1, vans/2, vans/3, vans/4"
    place, numbers = blocks[-1][1].split(": ")
    assert (place, len(numbers.split(", "))) == ("Departure, from the left", 10)
    compact, whole = (sheet_pages(replayed, "Yard", PAPERS["A4"], compact=form) for form in (True, False))
    assert len(compact) == 1 < len(whole)
