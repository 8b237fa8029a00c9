"""A vehicle's name and length, and the numbers of its units where they have room."""

import math

from yardedit.model import Box, Point, Vehicle
from yardedit.model.text import metres
from yardedit.pictures.labels.label_placement import LabelPlacer, alongside, segments_in
from yardedit.pictures.lettering import Style, Text, measure, shortened
from yardedit.pictures.strokes import straightened
from yardedit.pictures.theme import Theme
from yardedit.pictures.vehicles import Bar, VehicleShape, cue_room, cue_share

_LOWEST_NUMBERED, _LOWEST_NAMED = 11.0, 12.0
"""Heights of a bar, in pixels."""
_LAST_FIGURES = 5


class VehicleLabeller:
    def __init__(self, placer: LabelPlacer, frame: Box, height: float, theme: Theme) -> None:
        self._placer, self._frame, self._height, self._theme = placer, frame, height, theme

    def label(self, vehicle: Vehicle, shape: VehicleShape, *, fouls: bool, to_blame: bool) -> None:
        body, several = straightened(shape.spine), len(shape.bars) > 1
        seen = segments_in(body, self._frame)
        if not seen:
            return
        numbered = several and self._height >= _LOWEST_NUMBERED and sum(map(self._number, shape.bars))
        marked = any(bar.mark for bar in shape.bars)
        name, length = shortened(vehicle.label), "fouls" if fouls else metres(vehicle.length, 1)
        colour, place = self._theme.vehicle(vehicle.kind), self._placer.place
        (x0, y0), (x1, y1) = seen[0]
        text = Text(name, Style.ON_VEHICLE, colour, length)
        fits = self._height >= _LOWEST_NAMED and abs(y1 - y0) < 2 and measure(text)[0] + 12 < abs(x1 - x0)
        inside = [((x0 + x1) / 2, (y0 + y1) / 2, 0.0, 0.0)] if fits and not (numbered or marked) else []
        if not several and place(text, inside, "anything"):
            return
        ink = self._theme.alert if fouls or to_blame else colour
        spots = alongside(body, self._frame, self._height / 2 + 5)
        if any(place(Text(name, Style.TRACK, ink, detail), spots, alone=True) for detail in (length, "")):
            return
        if place(text, inside, "anything") or place(Text(name, Style.TRACK, ink), spots):
            return
        # Between close tracks it goes just above its own line, ahead of the vehicle or behind it.
        ends = [
            (*end.plus(out, self._height / 2 + 6).plus(Point(0.0, -2.5)), math.copysign(1, out.x), -1.0)
            for end, out in ((body[-1], body[-2].towards(body[-1])), (body[0], body[1].towards(body[0])))
        ]
        if not any(place(Text(name, Style.SMALL, ink, detail), ends) for detail in (length, "")):
            self._placer.place_beside(Text(name, Style.SMALL, ink), *seen[0], self._height / 2 + 2, (0.5, 0.2, 0.8))

    def _number(self, bar: Bar) -> bool:
        """A long number that has no room is cut to its last figures, by which staff tell wagons apart."""
        back, front, room = cue_room(bar, self._height)
        if not bar.number or not self._frame.holds(back):
            return False
        taken = cue_share(bar, self._height)
        back, number, room = back.plus(back.towards(front), taken), shortened(bar.number), room - taken - 6
        for words in (number, f"…{number[-_LAST_FIGURES:].lstrip()}"):
            if measure(text := Text(words, Style.ON_UNIT, self._theme.on_accent))[0] <= room:
                return self._placer.place_along(text, back, front)
        return False
