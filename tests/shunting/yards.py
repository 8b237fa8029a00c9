"""Yards to shunt in."""

from dataclasses import replace

from tests.yards import yard_of
from yardedit.model import Change, Plan, Stretch, Unit, Vehicle
from yardedit.shunting import replay


def loco(track, position, head="end", key="loco"):
    return Vehicle(key, track, position, 20, head, kind="locomotive")


def rake(key, track, position, count=4, head="end", name=""):
    return Vehicle(key, track, position, 15 * count, head, name, "wagons", count)


def station(*more):
    """A loop of `main` and `loop` between the headshunts `west` and `east`; off `east`, facing it, `coal` and `shed`.

    west --A-- main --B-- lead --C-- east
            \\- loop -/    coal -/ (three-way, with shed)
    """
    tracks = {
        "west": ("W", "A", 200),
        "main": ("A", "B", 300),
        "loop": ("A", "B", 320),
        "lead": ("B", "C", 40),
        "east": ("C", "E", 250),
        "coal": ("C", "K", 200),
        "shed": ("C", "S", 150),
    }
    turns = "west> main<, west> loop<, main> lead<, loop> lead<, lead> east<, coal< east<, shed< east<"
    return yard_of(tracks, turns, *more)


def wye(*more, stub=50):
    tracks = {
        "home": ("H", "A", 100),
        "ab": ("A", "B", 60),
        "ac": ("A", "C", 60),
        "bc": ("B", "C", 60),
        "b": ("B", "X", stub),
        "c": ("C", "Y", stub),
    }
    return yard_of(tracks, "home> ab<, home> ac<, ab> b<, bc< b<, ac> c<, bc> c<", *more)


def balloon(*more):
    return yard_of({"home": ("H", "A", 100), "ring": ("A", "A", 200)}, "home> ring<, home> ring>", *more)


def altered(yard, track_id, **values):
    old = yard.tracks[track_id]
    yard.apply(Change((old,), (replace(old, **values),)))
    return yard


def planned(yard, *steps):
    yard = yard.snapshot()
    yard.apply(Change((yard.plan,), (Plan(steps),)))
    return yard


def carried_out(yard, steps):
    """The replay of steps that must work."""
    replayed = replay(planned(yard, *steps))
    assert replayed.failure is None
    return replayed


def place(yard, vehicle_id):
    vehicle = yard.vehicles[vehicle_id]
    return vehicle.track, round(vehicle.position, 6), vehicle.head


def numbered(key, body, *lengths, first=1):
    """Wagons W1, W2, … of these lengths, from the head."""
    roster = tuple(Unit(f"W{serial}", "wagon", length) for serial, length in enumerate(lengths, first))
    wagons = Vehicle(key, "", 0, sum(lengths), kind="wagons", count=len(roster), roster=roster)
    return wagons.laid_on([Stretch(*stretch) for stretch in body])


def numbers(vehicle):
    return [unit.number for unit in vehicle.units]
