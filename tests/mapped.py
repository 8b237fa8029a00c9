"""A small yard as a map would have it: askew, with tracks 4.5 m apart, on a long open line."""

from dataclasses import replace

from yardedit.layout import drawing, yard_tools
from yardedit.model import LonLat, Point, Yard
from yardedit.model.geometry import drawn_length
from yardedit.model.lens import Lens

ANGLE = 40.0


def mapped_yard(angle=ANGLE):
    """Its sidings are named 1 to 8."""
    plan = Yard()
    plan.apply(drawing.lay_track(plan, [Point(-9000, -900), Point(-300, 0), Point(1500, 0)]))
    plan.apply(yard_tools.ladder(plan, Point(0, 0), Point(1200, 160), double_ended=True))

    def placed(point):
        return Lens(angle, 20 / 4.5).drawn(point).plus(Point(3.3, 1.7))

    def mapped(track):
        line = [placed(point) for point in plan.line(track.id)]
        row = {point.y for point in plan.line(track.id)}
        name = str(round(min(row) / 20)) if len(row) == 1 and min(row) > 0 else ""
        geo = tuple(LonLat(round(x / 111_319.5, 7), round(-y / 110_574.3, 7)) for x, y in line)
        return replace(
            track, bends=tuple(line[1:-1]), length=round(drawn_length(line)), pinned=True, geo=geo, name=name
        )

    nodes = (replace(node, at=placed(node.at)) for node in plan.nodes.values())
    return Yard([*nodes, *map(mapped, plan.tracks.values())])


def siding(yard, number):
    return next(key for key, track in yard.tracks.items() if track.name == str(number))
