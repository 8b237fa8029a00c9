"""The words of the sheet's compact form: what stands where, and each move with the wagons then picked up or left."""

from collections.abc import Iterator

from yardedit.layout.levelling import outlook
from yardedit.model import Move, Vehicle, Yard
from yardedit.model.lens import Lens
from yardedit.model.naming import called, capitalised
from yardedit.model.text import natural_key
from yardedit.pictures.drawn_run import DrawnRun
from yardedit.pictures.lettering import Style, Text
from yardedit.pictures.route import totals
from yardedit.pictures.theme import LIGHT
from yardedit.shunting import Replay, Sheet, SheetRow
from yardedit.shunting.places import main_place

_NAMED_IN_FULL = 3
"""A step's own words name so many wagons."""


def switch_list_blocks(replayed: Replay, sheet: Sheet) -> list[list[Text]]:
    concerned = {unit for row in sheet.rows for unit in row.units}
    blocks = [list(_standing("At the start", replayed.yard_after(0), concerned))]
    several_move = len({step.vehicle for step in replayed.steps if isinstance(step, Move)}) > 1
    for row in sheet.rows:
        if row.action == "move" or len(blocks) == 1:
            blocks.append([])
        blocks[-1] += _lines(row, in_full=several_move)
    if not replayed.failure:
        blocks.append(list(_standing("When all is done", replayed.yard_after(), concerned)))
    return blocks


def _lines(row: SheetRow, *, in_full: bool) -> Iterator[Text]:
    """With one mover, a move need not name it."""
    if row.route:
        stays = row.start == row.finish and not row.route.reversals
        way = f"along {row.start}" if stays else f"from {row.start} to {row.finish}"
        figures = totals(row.distance, row.route.reversals, row.seconds)
        words = row.text if in_full else f"Move {way}"
        yield Text(f"☐ {row.number}. {words} · {figures}", Style.CAPTION, LIGHT.ink)
    else:
        yield Text(f"☐ {row.number}. {row.text}", Style.TRACK, LIGHT.ink)
    if row.problem:
        yield Text(f"Does not work: {row.problem}", Style.CAPTION, LIGHT.alert)
    elif len(numbers := row.left or row.picked_up) > _NAMED_IN_FULL:
        yield Text(", ".join(numbers), Style.CAPTION, LIGHT.muted)


def _standing(heading: str, yard: Yard, concerned: set[str]) -> Iterator[Text]:
    yield Text(heading, Style.TRACK, LIGHT.ink)
    lines, lens = [], outlook(yard).lens
    for vehicle in yard.vehicles.values():
        numbers, place = [unit.number for unit in vehicle.units], main_place(yard, vehicle.body)
        if concerned.intersection(numbers):
            lines.append(f"{capitalised(called(yard, place.id))}{_listed(yard, vehicle, numbers, lens)}")
    yield from (Text(line, Style.CAPTION, LIGHT.ink) for line in sorted(lines, key=natural_key))


def _listed(yard: Yard, vehicle: Vehicle, from_head: list[str], lens: Lens) -> str:
    """In the order in which the drawing shows them."""
    line = DrawnRun(yard, vehicle.body).line
    across, down = lens.seen(line[-1]).plus(lens.seen(line[0]), -1)
    side, onwards = ("left", across) if abs(across) >= abs(down) else ("top", down)
    numbers = ", ".join(from_head[::-1] if onwards > 0 else from_head)
    return f", from the {side}: {numbers}" if len(from_head) > 1 else f": {numbers}"
