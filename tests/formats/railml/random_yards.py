"""Seeded yards with every kind of node and every field in use, with awkward ids, names and numbers."""

from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from random import Random

from yardedit.model import (
    ENDS,
    Backdrop,
    Change,
    Couple,
    EditError,
    LonLat,
    Marker,
    Milepost,
    Move,
    Node,
    Note,
    Part,
    Plan,
    Point,
    Port,
    Properties,
    Road,
    Stretch,
    Track,
    Uncouple,
    Unit,
    Vehicle,
    Yard,
    turn,
)
from yardedit.model.elements import far_end
from yardedit.model.lens import Lens, Views

SHAPES = [
    (1, []),
    (1, []),
    (2, [(0, 1)]),
    (3, [(0, 1), (0, 2)]),
    (4, [(0, 1), (0, 2), (0, 3)]),
    (4, [(0, 1), (2, 3)]),
    (4, [(0, 1), (2, 3), (0, 3)]),
    (4, [(0, 1), (2, 3), (0, 3), (1, 2)]),
    (2, []),
    (3, [(0, 1), (1, 2), (0, 2)]),
]
"""Ports and turns: each kind of node, and two that have no name."""

AWKWARD_IDS = [
    *("1", "_1", "a b", "_a_20_b", " ", "x:y", "Путь", "Süd", "<&\">'", "a\nb", "🚂", "-", "n1", "t1.1"),
    *("t1_track", "t1_track2", "t2_c0", "t1_begin", "v1_r1", "v1_at", "v2_c", "screen", "drawing", "infrastructure"),
    "0b9f4d4e-7c1a-4a53-9d3e-2f6a8c5b7e10",
]
NAMES = [
    "",
    "",
    "1",
    "V.",
    " blanks ",
    "<b>&amp;\"'",
    "two\nlines\r\n\tand a tab",
    "]]>",
    " ",
    " \n",
    "Plzeň 駅 🚂",
    "a.dwg",
    "\x85\u2028",
]


def random_yard(seed, *, awkward=True):
    """Unless `awkward`, ids are valid in XML and numbers have the few decimals that railML 2 allows."""
    return _Maker(Random(seed), awkward).yard()


class _Maker:
    def __init__(self, chance, awkward):
        self.chance, self.awkward = chance, awkward
        self.spare_ids = chance.sample(AWKWARD_IDS, len(AWKWARD_IDS)) if awkward else []

    def id(self, usual):
        return self.spare_ids.pop() if self.spare_ids and self.chance.random() < 0.3 else usual

    def name(self):
        return self.chance.choice(NAMES)

    def amount(self, most):
        value = self.chance.uniform(0.1, most)
        if self.awkward:
            return self.chance.choice([value, value, round(value) + 1, 1e-9 * value, 0.1 + 0.2])
        return round(value, 1)

    def point(self):
        return Point(self.amount(900) - 300, self.chance.choice([0.0, -20.0, self.amount(300)]))

    def coin(self):
        return self.chance.random() < 0.5

    def yard(self):
        chance = self.chance
        count = chance.choice([5, 6, 10])
        odd = (count, [pair for pair in combinations(range(count), 2) if chance.random() < 0.3])
        shapes = [*SHAPES, odd, *chance.choices(SHAPES, k=chance.randrange(6))]
        shapes += [SHAPES[0]] * (sum(count for count, _ in shapes) % 2)
        node_ids = [self.id(f"v{index}") for index in range(len(shapes))]
        slots = [(key, leg) for key, (count, _) in zip(node_ids, shapes, strict=True) for leg in range(count)]
        chance.shuffle(slots)
        tracks = [self.track(self.id(f"t{n}"), slots[n][0], slots[n + 1][0]) for n in range(0, len(slots), 2)]
        ports = dict(zip(slots, (Port(track.id, end) for track in tracks for end in ENDS), strict=True))
        nodes = [
            Node(
                key,
                self.point(),
                frozenset(turn(ports[key, a], ports[key, b]) for a, b in pairs),
                self.name(),
                self.coin(),
            )
            for key, (_, pairs) in zip(node_ids, shapes, strict=True)
        ]
        riders = [rider for index, track in enumerate(tracks) for rider in self.riders(index, track)]
        yard = Yard([*nodes, *tracks, *riders, *self.furniture()])
        for item in (*nodes, *tracks, *yard.markers.values()):
            yard.apply(Change((item,), (replace(item, **self.particulars(yard, item)),)))
        for index, track in enumerate(tracks):
            if not yard.road_of(track.id) and self.coin():
                self.add_road(yard, index, Port(track.id, chance.choice(ENDS)))
        return Yard(map(self.in_two_views, yard.elements())) if self.awkward and self.coin() else yard

    def in_two_views(self, element):
        bends = tuple(self.point() for _ in range(self.chance.randrange(3)))
        values = {
            Node: {"other_at": self.point()},
            Note: {"other_at": self.point()},
            Track: {"other_bends": bends, "other_pinned": self.coin()},
            Backdrop: {"in_other_view": self.coin()},
            Properties: {"views": Views(self.coin(), Lens(self.amount(90), 1 + self.amount(9)))},
        }
        return replace(element, **values.get(type(element), {}))

    def particulars(self, yard, item):
        chance, values = self.chance, {"code": self.chance.choice(["", "", "K 1", "<7>"])}
        if isinstance(item, Marker):
            types = ["", "main", "distant", "shunting", "stop board"] if item.kind == "signal" else [""]
            return values | {"signal_type": chance.choice(types)}
        if isinstance(item, Track):
            start, half, end = self.amount(9000), round(item.length / 2, 1), item.length
            posts = [(0.0, start), (half, start + half), (half, 20.5), (end, 20.5 + half - end)]
            mileage = chance.choice([[], [(0.0, start), (end, start + end)], posts if 0 < half < end else []])
            values["mileage"] = tuple(Milepost(*post) for post in mileage)
            values["gauges"] = chance.choice([(), (), (1435,), (1000, 1435)])
            return values | {"one_way": chance.choice([None, None, None, *ENDS])}
        if item.turns and chance.random() < 0.2:
            values["barred"] = frozenset({tuple(chance.sample(min(item.turns), 2))})
        if yard.kind(item.id) == "switch":
            trunk = max(yard.ports(item.id), key=lambda port: len(yard.onward(port)))
            values["through"] = chance.choice([None, *yard.onward(trunk)])
            values["side"] = chance.choice([None, "left", "right"])
            values["branch_speed"] = self.amount(60) if self.coin() else None
        elif yard.kind(item.id) in ("other", "crossing", "open_end") and chance.random() < 0.2:
            values["table_length"] = self.amount(30)
        return values

    def add_road(self, yard, index, first):
        """With a train along all of it, where that is free."""
        ports = [first]
        while onward := [
            port
            for port in yard.onward(far_end(ports[-1]))
            if not yard.road_of(port.track) and port.track not in dict(ports)
        ]:
            ports.append(self.chance.choice(onward))
        road = Road(self.id(f"r{index}"), self.name() + "road", tuple(ports))
        yard.apply(Change(added=(road,)))
        body = yard.course(road.id)
        length = sum(stretch.length for stretch in body)
        train = Vehicle(f"long{index}", first.track, 0, length, roster=self.roster(1, length)).laid_on(body)
        with suppress(EditError):
            yard.apply(Change(added=(train,)))

    def roster(self, count, length):
        order, remarks = self.chance.choice([None, 0.0, -1.5]), ((self.name(), self.name()),) * self.chance.randrange(3)
        kind = self.chance.choice(["wagon", "locomotive"])
        return tuple(
            Unit(f"0{n}{self.name()}", kind, length / count, self.name(), order, remarks) for n in range(count)
        )

    def track(self, key, begin, end):
        chance = self.chance
        places = chance.choice([0, 0, 2, 3, 5])
        return Track(
            key,
            begin,
            end,
            length=0.0 if chance.random() < 0.1 else self.amount(500),
            role=chance.choice(["destination", "destination", "connecting"]),
            name=self.name(),
            bends=tuple(self.point() for _ in range(chance.randrange(4))),
            pinned=self.coin(),
            locked=self.coin(),
            keep_clear=self.coin(),
            speed_limit=self.amount(120) if self.coin() else None,
            usage=chance.choice(
                ["", "mainTrack", "secondaryTrack", "connectingTrack", "stationTrack", "other:turn", " ?"]
            ),
            layer=chance.randrange(-1, 2),
            begin_clearance=self.amount(60) if self.coin() else 0.0,
            end_clearance=self.amount(60) if self.coin() else 0.0,
            geo=tuple(LonLat(chance.uniform(-0.1, 0.1), chance.uniform(51, 52)) for _ in range(places)),
        )

    def riders(self, index, track):
        chance = self.chance
        third = track.length / 3 if self.awkward else track.length // 3
        if self.coin():
            kind, direction = chance.choice(["signal", "derailer", "platform"]), chance.choice([*ENDS, None])
            position, length = chance.choice([(0.0, 0.0), (third, third), (track.length, 0.0), (0.0, track.length)])
            side = chance.choice(["left", "right"])
            yield Marker(self.id(f"m{index}"), track.id, position, kind, self.name(), direction, length, side)
        if third and track.role == "destination" and self.coin():
            parts = tuple(Part(f"p {n}", third / 2, self.name(), "locomotive", n + 1, self.coin()) for n in range(2))
            parts = (parts[0], replace(parts[1], roster=self.roster(2, third / 2)))
            kind = chance.choice(["locomotive", "wagons", "multiple_unit", "train"])
            facts = (chance.choice(ENDS), self.name(), kind, chance.randrange(1, 9), parts if self.coin() else ())
            yield Vehicle(self.id(f"w{index}"), track.id, track.length - third, third, *facts)

    def furniture(self):
        yield Properties(
            *(self.name(), self.name(), self.amount(5), self.amount(40), self.amount(1), 0.0, self.amount(90)),
            default_clearance=0.0,
        )
        yield Note(self.id("note"), self.point(), self.name())
        image = self.chance.randbytes(self.chance.randrange(40))
        yield Backdrop(self.id("picture"), image, self.point(), self.amount(3), self.amount(1))
        stop = self.chance.choice(["far", 0.0, self.amount(50)])
        full = Move(
            "w 1",
            "gone",
            "begin",
            "end",
            stop,
            "tail",
            (Stretch("t0", 1.5, 0.25),),
            ("t2", " "),
            self.amount(900),
            0,
            self.amount(9),
            True,
            "time",
            self.amount(40),
            0.0,
            True,
            "head",
            True,
            self.amount(1),
            (Stretch("t0", 3, 0), Stretch("t2", 0, 0.5)),
            ((Stretch("t0", 0, 1),), (Stretch("t2", 0, 1), Stretch("t4", 2, 1))),
        )
        steps = [
            full,
            Move("w1", "t0", **self.chance.choice([{}, {"speed": 25}, {"reversal_time": 60}])),
            Couple("w1", "<w2>"),
            Uncouple("w1", 2),
        ]
        yield Plan(tuple(self.chance.sample(steps, len(steps))))
