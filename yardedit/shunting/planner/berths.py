"""The yard as places to stand. A *berth* is a run of track that holds one row of cars, and is entered at its ends.

Berths have a left and a right, chosen so that a train keeps its own left and right from one berth to the next
unless a wye, a loop or a turntable turns it. Sides are numbers: 0 is left and 1 is right.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import accumulate, compress, pairwise

from yardedit.model import TOLERANCE, Stretch, Vehicle
from yardedit.model.body import Path, backwards, length_of, shared, towards
from yardedit.routing.search.network import Network
from yardedit.shunting.neighbours import LEADS, contacts, facing, other_end
from yardedit.shunting.places import place_of
from yardedit.shunting.planner.job import Job

_MARGIN = 5.0
"""Metres that wagons are left in from a switch that has no clearance mark, where there is room."""

Run = tuple[int, ...]
"""The ports that its tracks are entered by, from the left."""


@dataclass(eq=False)
class Berth:
    ports: Run
    standing_room: Run
    """Those of the tracks that cars are left on."""
    course: list[Stretch]
    naming: Callable[[], str]
    """Words for an unnamed track take a while to find, and few are ever shown."""
    limits: tuple[float, float]
    """How far in from each side cars have to be left."""
    margins: tuple[float, float]
    """Likewise, where there is room to spare."""
    open: tuple[bool, bool]
    holds: bool
    """Whether wagons may be left here."""
    main: bool
    reserved: bool
    """It is a part of somebody's goal."""
    goal: str = ""
    """The track or road whose train is made up here."""
    backwards: bool = False
    """That goal's begin is on the right."""
    row: list[tuple[int, float]] = field(default_factory=list)
    """The cars at the start, from the left, each with the metres from the left end to its left edge."""
    vehicles: list[Vehicle] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.length = length_of(self.course)

    @property
    def label(self) -> str:
        return self.naming()

    @property
    def capacity(self) -> float:
        return self.length - sum(self.limits)

    def port(self, side: int) -> int:
        return self.ports[-1] ^ 1 if side else self.ports[0]

    def way_in(self, side: int) -> list[Stretch]:
        return backwards(self.course) if side else self.course


def berths_of(job: Job, network: Network) -> list[Berth]:
    """All of them, with the cars that stand there. A vehicle that fits into none is in none, and stays as it is."""
    layout, train = _Layout(job, network), _working_train(job)
    own = {vehicle.id for vehicle, _ in train}
    others = [job.yard.vehicles[key] for key in job.consists if key not in own]
    for vehicle in others:
        if vehicle.trail:
            layout.join([network.number(port) for port in job.yard.entries(vehicle.body)])
    anchors = {goal: layout.make_room(goal, cars) for goal, cars in job.goals.items()}
    berths = [layout.berth(run, anchors) for run in layout.runs()]
    berth_on = {part.track: berth for berth in berths for part in berth.course}
    for vehicle in others:
        berth = berth_on[vehicle.track]
        if all(berth_on[part.track] is berth for part in vehicle.body):
            _stand(job, berth, [(vehicle, True)], vehicle.body)
    body = [part for vehicle, ahead in train for part in facing(vehicle, "head" if ahead else "tail")]
    cars = [car for vehicle, ahead in train for car in job.consists[vehicle.id][:: -1 if ahead else 1]]

    def as_home(end: int) -> tuple[bool, float]:
        """It may stand out of its berth, as it does in mid-plan. The wagons are then the end that is inside."""
        berth = berth_on[body[end].track]
        return cars[end] != job.engine, sum(part.length for part in body if berth_on[part.track] is berth)

    if as_home(0) > as_home(-1):
        train, body = [(vehicle, not ahead) for vehicle, ahead in reversed(train)], backwards(body)
    _stand(job, berth_on[body[-1].track], train, body)
    return berths


def in_the_way(job: Job, berths: Sequence[Berth]) -> list[Vehicle]:
    """Vehicles across junctions that tie tracks into one berth which the job needs apart, or that are in no berth."""
    own = {vehicle.id for vehicle, _ in _working_train(job)}
    made_up = {berth.goal for berth in berths}
    lost = {part.track for goal in job.goals if goal not in made_up for part in job.yard.course(goal)}
    placed = {vehicle.id for berth in berths for vehicle in berth.vehicles}
    found = [
        job.yard.vehicles[key] for key, cars in job.consists.items() if key not in placed and job.cars[cars[0]].goal
    ]
    for berth in berths:
        places = {place_of(job.yard, part.track).id for part in berth.course}
        with_engine = len(places) > 1 and any(vehicle.id in own for vehicle in berth.vehicles)
        if with_engine or any(part.track in lost for part in berth.course):
            found += (vehicle for vehicle in berth.vehicles if vehicle.trail and vehicle.id not in own)
    return found


def _working_train(job: Job) -> list[tuple[Vehicle, bool]]:
    """The locomotive and all that touches it, from one end; each with whether its head points to the other end."""
    first = job.vehicle_with(job.engine)
    train, seen = deque([(first, True)]), {first.id}
    for lead in LEADS:
        vehicle, end = first, lead
        while found := [each for each in contacts(job.yard, vehicle) if each.own == end and each.other.id not in seen]:
            vehicle, end = found[0].other, other_end(found[0].near)
            seen.add(vehicle.id)
            (train.append if lead == "head" else train.appendleft)((vehicle, end == lead))
    return list(train)


def _stand(job: Job, berth: Berth, train: Sequence[tuple[Vehicle, bool]], body: Sequence[Stretch]) -> None:
    """The body's last stretch is in the berth."""
    front = body[-1]
    edge = Path(berth.course).distance_to(front.track, front.stop) or 0.0
    cars = [car for vehicle, ahead in train for car in job.consists[vehicle.id][:: -1 if ahead else 1]]
    if any(part.track == front.track and towards(part) == towards(front) for part in berth.course):
        edge -= length_of(body)
    else:
        cars.reverse()
    edges = accumulate((job.cars[car].length for car in cars), initial=edge)
    berth.row = sorted([*berth.row, *zip(cars, edges, strict=False)], key=lambda pair: pair[1])
    berth.vehicles += [vehicle for vehicle, _ in train]


class _Layout:
    """Joins tracks into runs: over plain joints, and over junctions where a standing train or a goal needs that."""

    def __init__(self, job: Job, network: Network) -> None:
        self._job, self._network, yard = job, network, job.yard
        self._goals_on: dict[str, list[str]] = defaultdict(list)
        for goal in job.goals:
            for part in yard.course(goal):
                self._goals_on[part.track].append(goal)
        self._joined: dict[int, int] = {}
        for node, ports in network.ports_at.items():
            if len(ports) == 2 and yard.nodes[node].turns and self._facts(ports[0]) == self._facts(ports[1]):
                self.join([ports[0] ^ 1, ports[1]])
        self._from_left = self._orient()

    def _facts(self, port: int) -> tuple[object, ...]:
        track = self._network.track[port]
        barred = track.id in self._job.barred
        return track.role, track.locked, barred, track.usage == "mainTrack", self._goals_on.get(track.id)

    def _orient(self) -> set[int]:
        network, yard = self._network, self._job.yard
        queue, found = deque([network.begin[self._job.vehicle_with(self._job.engine).track]]), set[int]()
        while queue:
            if (port := queue.popleft()) not in found and port ^ 1 not in found:
                found.add(port)
                queue += (network.number(ahead) for ahead in yard.onward(network.port(port ^ 1)))
                queue += (network.number(behind) ^ 1 for behind in yard.onward(network.port(port)))
        return found

    def _can_join(self, ports: Sequence[int]) -> bool:
        joined = self._joined
        return all(joined.get(a ^ 1, b) == b and joined.get(b, a ^ 1) == a ^ 1 for a, b in pairwise(ports))

    def join(self, ports: Sequence[int]) -> None:
        if self._can_join(ports):
            for before, port in pairwise(ports):
                self._joined |= {before ^ 1: port, port: before ^ 1}

    def make_room(self, goal: str, cars: Sequence[int]) -> int:
        """Chooses where on a road its train is to stand, across as few junctions as can be. Gives a port there."""
        job, network = self._job, self._network
        ports = [network.number(port) for port in job.yard.entries(job.yard.course(goal))]
        cuts = [0, *(at for at in range(1, len(ports)) if self._joined.get(ports[at]) != ports[at - 1] ^ 1), len(ports)]
        need = sum(job.cars[car].length for car in cars)
        bodies = [part for key, own in job.consists.items() if own[0] in cars for part in job.yard.vehicles[key].body]

        def merit(run: Sequence[int]) -> tuple[object, ...]:
            room = sum(network.metres[port] for port in run)
            if job.clearance:
                room -= network.clearance(run[0]) + network.clearance(run[-1] ^ 1)
            tracks = [network.track[port] for port in run]
            usable = self._can_join(run) and not any(each.locked or each.id in job.barred for each in tracks)
            junctions = sum(self._joined.get(port) != before ^ 1 for before, port in pairwise(run))
            there = sum(shared(network.whole[port], part) for port in run for part in bodies)
            return usable, min(0.0, room - need + TOLERANCE), -junctions, there, room

        best = max((ports[low:high] for low in cuts for high in cuts if low < high), key=merit)
        self.join(best)
        return best[0]

    def runs(self) -> Iterator[Run]:
        taken: set[int] = set()
        for begin in range(0, len(self._network.track), 2):
            if begin not in taken:
                taken.add(begin)
                run = deque([begin ^ 1 if begin ^ 1 in self._from_left else begin])
                while (port := self._joined.get(run[-1] ^ 1)) is not None and port & ~1 not in taken:
                    taken.add(port & ~1)
                    run.append(port)
                while (port := self._joined.get(run[0])) is not None and port & ~1 not in taken:
                    taken.add(port & ~1)
                    run.appendleft(port ^ 1)
                yield tuple(run)

    def berth(self, run: Run, anchors: dict[str, int]) -> Berth:
        job, network = self._job, self._network
        goal = next((goal for goal, port in anchors.items() if port in run or port ^ 1 in run), "")
        tracks = [network.track[port] for port in run]
        usable = [goal in self._goals_on.get(each.id, ()) if goal else each.role == "destination" for each in tracks]
        sides = [(run, usable), ([port ^ 1 for port in reversed(run)], usable[::-1])]
        (left, left_margin), (right, right_margin) = (self._limit(*side) for side in sides)
        return Berth(
            run,
            tuple(compress(run, usable)) if goal else run,
            [network.whole[port] for port in run],
            partial(job.label, goal)
            if goal
            else partial(network.piece_label, max(run, key=network.metres.__getitem__)),
            limits=(left, right),
            margins=(left_margin, right_margin),
            open=(bool(network.onward[run[0]]), bool(network.onward[run[-1] ^ 1])),
            holds=any(usable) and not any(each.locked or each.id in job.barred for each in tracks),
            main=any(each.usage == "mainTrack" for each in tracks),
            reserved=any(each.id in self._goals_on for each in tracks),
            goal=goal,
            backwards=bool(goal) and anchors[goal] not in run,
        )

    def _limit(self, ports: Sequence[int], usable: Sequence[bool]) -> tuple[float, float]:
        network = self._network
        first = usable.index(True) if any(usable) else 0
        start = sum(network.metres[port] for port in ports[:first])
        mark = network.clearance(ports[first])
        margin = max(mark, _MARGIN) if len(network.ports_at[network.node[ports[first]]]) > 2 else mark
        return start + (mark if self._job.clearance else 0.0), start + margin
