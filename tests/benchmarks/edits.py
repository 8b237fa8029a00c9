"""What an edit costs on a yard of 5,200 tracks, as a ratio to the same edit on one of 26, and how checking grows.

The small yard is one double-ended ladder on a main line; the large ones are copies of it side by side, with a vehicle
in each. An edit is worked out, applied and undone. Each time is the best of several rounds of processor time, and
the yards take turns.
"""

import time
from functools import partial

from yardedit.layout.arranging import move
from yardedit.layout.checks import check
from yardedit.layout.clipboard import paste
from yardedit.layout.drawing import lay_track
from yardedit.layout.snapping import pick
from yardedit.layout.yard_tools import ladder
from yardedit.model import Point, Yard
from yardedit.model.edits import (
    alter,
    delete,
    dragged,
    drop_vehicle,
    move_vehicle,
    name_line,
    place_vehicle,
    split_track,
)

ROUNDS = 7


def yard_of_copies(copies):
    unit = Yard()
    unit.apply(ladder(unit, Point(0, 0), Point(600, 140), double_ended=True))
    unit.apply(lay_track(unit, [Point(-60, 0), Point(-40, -20)]))
    unit.apply(place_vehicle(unit, pick(unit, Point(300, 20), 1).track, 100, 50))
    yard = unit.snapshot()
    for index in range(1, copies):
        yard.apply(paste(yard, unit, Point(840 * (index % 10), 200 * (index // 10))))
    return yard


def edits_of(yard):
    siding, switch = pick(yard, Point(300, 40), 1).track, pick(yard, Point(40, 40), 1).node
    headshunt = pick(yard, Point(-30, 0), 1).track
    return {
        "draw a track": partial(lay_track, yard, [Point(100, 0), Point(120, -20), Point(300, -20)]),
        "draw a ladder": partial(ladder, yard, Point(100, 0), Point(500, -240), double_ended=True),
        "move a switch": partial(move, yard, [switch], Point(10, 0)),
        "delete a track": partial(delete, yard, [siding]),
        "rename a track": partial(alter, yard, [siding], name="Coal"),
        "place a vehicle": partial(place_vehicle, yard, siding, 200, 20),
        "move a vehicle": partial(move_vehicle, yard, "veh1", siding, 200),
        "place a long train": partial(place_vehicle, yard, siding, 200, 600),
        "drag a vehicle": lambda: drop_vehicle(yard, dragged(yard, yard.vehicles["veh1"], 25, headshunt, 20)),
        "split a track": partial(split_track, yard, siding, 100),
        "name a line": partial(name_line, yard, headshunt, "Main"),
    }


def edit_and_undo(yard, edit):
    change = edit()
    yard.apply(change)
    yard.apply(change.inverse())


def seconds(work):
    start, calls = time.process_time(), 0
    while (spent := time.process_time() - start) < 0.05:
        work()
        calls += 1
    return spent / calls


def compare(title, small, large):
    rounds = [(seconds(small), seconds(large)) for _ in range(ROUNDS)]
    low, high = map(min, zip(*rounds, strict=True))
    print(f"{title:30}{low * 1000:9.2f} ms{high * 1000:9.2f} ms{high / low:7.1f} times")


def main():
    small, middling, large = (yard_of_copies(copies) for copies in (1, 20, 200))
    print(f"{len(small.tracks)} and {len(large.tracks)} tracks")
    on_large = edits_of(large)
    for title, edit in edits_of(small).items():
        compare(title, partial(edit_and_undo, small, edit), partial(edit_and_undo, large, on_large[title]))
    compare(f"check {len(middling.tracks)} and {len(large.tracks)}", partial(check, middling), partial(check, large))


if __name__ == "__main__":
    main()
