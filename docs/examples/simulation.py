"""Three trains in a station, simulated with SimPy. Each reserves its way, so the others go round it or wait.

Run it with `python docs/examples/simulation.py`, after `pip install simpy`.
"""

from pathlib import Path

import simpy

import yardedit
from yardedit.model import Yard

STATION = Path(__file__).resolve().parents[2] / "samples" / "long-train.railml"


class SignalBox:
    """Gives each track to one train at a time."""

    def __init__(self, clock, yard):
        self.clock, self.router = clock, yardedit.Router(yard)
        self.reserved = {}
        self.freed = clock.event()
        self.log = []

    def move(self, train, *finishes, **options):
        """Take the train to whichever finish it gets to soonest, as soon as there is a way."""
        while not (routes := self._routes(train, finishes, options)):
            yield self.freed
        finish, route = min(routes, key=lambda found: found[1].seconds)
        self.reserved[train] = {stretch.track for leg in route.legs for stretch in leg}
        start = self.clock.now
        yield self.clock.timeout(route.seconds)
        self.router.lay(train, route.body)
        self.log.append((start, self.clock.now, train, finish, self.reserved.pop(train)))
        self._wake()

    def leave(self, train):
        self.router.remove(train)
        self._wake()

    def _routes(self, train, finishes, options):
        locked = sorted(set().union(*self.reserved.values()))
        asked = (
            (finish, self.router.route(vehicle=train, finish=finish, locked=locked, **options)) for finish in finishes
        )
        return [(finish, route) for finish, route in asked if route.found]

    def _wake(self):
        self.freed, freed = self.clock.event(), self.freed
        freed.succeed()


def call_at_station(box, train, body, destination, dwell):
    box.router.lay(train, body)
    yield from box.move(train, "Track 2", "Track 3", stop="far", max_reversals=0, clearance=True)
    yield box.clock.timeout(dwell)
    yield from box.move(train, destination, stop="far", max_reversals=0, clearance=True)
    box.leave(train)


def simulate():
    station = yardedit.load(STATION)
    layout = Yard([station.properties, *station.nodes.values(), *station.tracks.values(), *station.roads.values()])
    clock = simpy.Environment()
    box = SignalBox(clock, layout)
    clock.process(call_at_station(box, "freight", [("west", 250, 650)], "east", dwell=240))
    clock.process(call_at_station(box, "local", [("east", 300, 220)], "west", dwell=60))
    clock.process(call_at_station(box, "parcels", [("west", 20, 140)], "east", dwell=30))
    clock.run()
    return sorted(box.log)


if __name__ == "__main__":
    for start, end, train, finish, _ in simulate():
        print(f"{start:4.0f} to {end:4.0f} s: {train} goes to {finish}")
