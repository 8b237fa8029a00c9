import math
from fractions import Fraction

import pytest

from tests.routing.layouts import EXAMPLE_1, altered, demo
from yardedit.model import RequestError, Vehicle
from yardedit.routing import Router

LOCO = Vehicle("loco", "e1", 5, 20, name="Köf")


@pytest.fixture(scope="module")
def router():
    yard = demo(LOCO)
    for track, name in {"e4": "Coal road", "e8": "Siding", "e9": "Siding", "e2": "e5"}.items():
        altered(yard, track, name=name)
    return Router(yard)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"start": None}, "needs a start"),
        ({"finish": None}, "needs a finish"),
        ({"length": None}, "needs a length"),
        ({"lenght": 5}, "unknown key 'lenght'; did you mean 'length'"),
        ({"self": 5}, "unknown key 'self'"),
        ({"finish": "coal road"}, "finish: there is no track 'coal road'; did you mean 'Coal road'"),
        ({"finish": ""}, "there is no track ''"),
        ({"finish": "Siding"}, "2 tracks are named 'Siding'; give an id instead: e8, e9"),
        ({"finish": ["e4"]}, "finish must be a track's id or name"),
        ({"start": "e19"}, "start: e19 is a connecting track"),
        ({"finish": "e19"}, "finish: e19 is a connecting track"),
        ({"length": -1}, "length cannot be negative"),
        ({"length": "120"}, "length must be a number, not '120'"),
        ({"length": True}, "length must be a number, not True"),
        ({"length": math.nan}, "length must be a number from 0"),
        ({"length": math.inf}, "length must be a number from 0"),
        ({"length": 10**5000}, "not a huge number"),
        ({"length": 260}, "a mover of 260 m overhangs e5, which is 259 m long"),
        ({"position": 140}, "from 140 m on overhangs e5"),
        ({"position": -1}, "position cannot be negative"),
        ({"exit": "left"}, "exit must be begin or end, not 'left'"),
        ({"arrive": "end"}, "arrive must be head or tail"),
        ({"stop": "near"}, "stop must be entry, far or a number"),
        ({"stop": 100}, "must run in by its whole length, 120 m"),
        ({"empty": "false"}, "empty must be true or false"),
        ({"max_reversals": 1.5}, "must be a whole number"),
        ({"speed": 0}, "speed must be more than 0"),
        ({"locked": "e7"}, "locked must be a list"),
        ({"locked": ["e77"]}, "locked: there is no track 'e77'"),
        ({"occupied": {"e7": [0, 1]}}, "occupied must be a list"),
        ({"occupied": ["e7", 0, 1]}, "each item of occupied must be a list"),
        ({"occupied": [["e7", 0]]}, r"must be \[track, from, to\]"),
        ({"occupied": [["e7", False, True]]}, "must be a number, not False"),
        ({"occupied": [["e7", 0, math.nan]]}, "must be a number from 0"),
        ({"occupied": [["e7", 20, 10]]}, "has a negative length"),
        ({"occupied": [["e7", 0, 41]]}, "overhangs the track, which is 40 m long"),
        ({"occupied": [["e5", 100, 140]]}, "the mover, from 139 to 259 m on e5, overlaps an occupied stretch"),
        ({"start": "e1", "position": 0}, "overlaps Köf, from 5 to 25 m"),
        ({"vehicle": "nobody"}, "there is no vehicle 'nobody'"),
        ({"vehicle": "loco"}, "start: Köf stands on e1; leave this out"),
        ({"cancelled": True}, "cancelled must be a function"),
    ],
    ids=lambda value: next(iter(value)) if isinstance(value, dict) else "",
)
def test_a_request_that_makes_no_sense_is_refused_by_its_cause(router, changes, message):
    with pytest.raises(RequestError, match=message):
        router.route(**EXAMPLE_1 | changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"finish": "Coal road"},
        {"length": Fraction(120), "max_reversals": 1.0, "max_distance": 314},
        {"position": None, "vehicle": None, "occupied": None, "stop": None, "arrive": None},
        {"occupied": (("Coal road", -1e-9, 160), ("e5", 0, 139), ("e10", 0, 236 + 1e-9)), "locked": {"e6"}},
    ],
)
def test_other_ways_to_say_the_same(router, changes):
    assert router.route(**EXAMPLE_1 | changes).distance == 314


def test_an_id_wins_over_a_name(router):
    assert router.route(**EXAMPLE_1).origin.track == "e5"


def test_a_vehicle_gives_the_mover_and_may_be_described_again(router):
    by_name = router.route(vehicle="Köf", finish="e6")
    assert (by_name.origin, by_name.distance) == (("e1", 5, 20, "end"), 132 + 73 + 20)
    assert router.route(vehicle="loco", start="e1", length=20, position=5, head="end", finish="e6").legs == by_name.legs


@pytest.mark.parametrize(("way_out", "position"), [("begin", 0), ("end", 139), (None, 69.5)])
def test_the_mover_stands_flush_with_its_exit_or_else_centred(router, way_out, position):
    assert router.route(**EXAMPLE_1 | {"exit": way_out}).origin.position == position


def test_questions_about_many_tracks_refuse_keys_that_name_one(router):
    with pytest.raises(RequestError, match="takes no finish"):
        router.reach(**EXAMPLE_1)
    with pytest.raises(RequestError, match="start makes no sense here"):
        router.matrix(120, start="e5")
