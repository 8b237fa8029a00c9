"""Each rule at its edges, on layouts small enough to work out by hand."""

import pytest

from tests.routing.layouts import A_TO_B, altered, balloon, headshunt
from tests.yards import yard_of
from yardedit.model import Vehicle
from yardedit.routing import Router


def distance(yard, **request):
    route = Router(yard).route(**request)
    assert route.exact
    return pytest.approx(route.distance) if route.found else None


@pytest.mark.parametrize(
    ("tracks", "length", "fits"),
    [
        ([80], 60, True),
        ([80], 100, False),
        ([50, 40, 10], 90, True),
        ([50, 40, 10], 100, True),
        ([50, 40, 10], 100.1, False),
        ([100], 99.9, True),
        ([100], 100, True),
        ([100], 100.0000009, True),
        ([100], 100.000002, False),
        ([100], 100.1, False),
        ([0.1, 0.7], 0.8, True),
        ([0, 60, 0, 40], 100, True),
        ([0], 0, True),
        ([0.05] * 2000, 100, True),
    ],
)
def test_a_headshunt_takes_a_train_up_to_its_length(tracks, length, fits):
    assert distance(headshunt(*tracks), **A_TO_B, length=length, exit="end") == (2 * length if fits else None)


@pytest.mark.parametrize("metres", [200, 2000])
def test_a_longer_headshunt_does_not_lengthen_the_route(metres):
    assert distance(headshunt(metres), **A_TO_B, length=100) == 50 + 100 + 100


def test_a_diamond_allows_no_turn():
    yard = yard_of({name: (name + "0", "x", 100) for name in "abcd"}, "a> c>, b> d>")
    found = [distance(yard, start="a", finish=finish, length=20, exit="end") for finish in "bcd"]
    assert found == [None, 20, None]


def test_a_train_cannot_reverse_on_plain_track():
    assert distance(headshunt(500), start="a", finish="a", length=20) is None


@pytest.mark.parametrize(("wagons_from", "expected"), [(60, 120), (59, None)])
def test_room_may_end_on_a_partly_occupied_track(wagons_from, expected):
    request = {**A_TO_B, "length": 60, "exit": "end"}
    assert distance(headshunt(100), **request, occupied=[["h0", wagons_from, 100]]) == expected


def test_room_does_not_pass_an_obstacle_of_no_length():
    assert distance(headshunt(30, 100), **A_TO_B, length=60, occupied=[["h0", 30, 30]]) is None


def test_of_overlapping_obstacles_the_nearest_counts():
    occupied = [["b", 0, 150], ["b", 100, 170], ["b", 20, 30]]
    assert distance(headshunt(100), **A_TO_B, length=20, exit="end", stop="far", occupied=occupied) == 20 + 30


@pytest.mark.parametrize("length", [0, 20])
@pytest.mark.parametrize("track", ["a", "b", "h0"])
def test_a_locked_track_is_closed_even_to_a_mover_of_no_length(track, length):
    request = {**A_TO_B, "length": length, "exit": "end"}
    assert distance(headshunt(100), **request, locked=[track]) is None
    assert distance(altered(headshunt(100), track, locked=True), **request) is None
    assert distance(altered(headshunt(100), track, locked=True), **request, empty=True) == 2 * length


def test_the_mover_cannot_leave_past_another_vehicle():
    yard = headshunt(100, more=[Vehicle("loco", "a", 100, 20), Vehicle("wagons", "a", 120, 50)])
    assert distance(yard, vehicle="loco", finish="b") is None
    assert distance(yard, vehicle="loco", finish="b", empty=True) == 80 + 20 + 20
    assert distance(yard, vehicle="wagons", finish="b") == 30 + 50 + 50


@pytest.mark.parametrize(("stop", "run_in"), [("entry", 20), ("far", 150), (20, 20), (150, 150), (150.1, None)])
def test_where_to_stop(stop, run_in):
    found = distance(headshunt(100), **A_TO_B, length=20, exit="end", stop=stop, occupied=[["b", 0, 50]])
    assert found == (run_in and 20 + run_in)


def test_the_finish_gives_room_but_is_run_through_only_when_reused():
    tracks = {"a": ("a0", "s", 100), "b": ("s", "t", 100), "loop": ("t", "t", 300)}
    yard = yard_of(tracks, "a> b<, b> loop<, b> loop>")
    request = {**A_TO_B, "length": 20, "exit": "end", "entry": "end"}
    assert distance(yard, **request) is None
    assert distance(yard, **request, reuse_tracks=True) == 100 + 300 + 20
    # Round the loop, on to the start for room, and back into the loop the other way.
    assert distance(yard, start="loop", finish="loop", length=20, exit="end", entry="begin") == 20 + 20


@pytest.mark.parametrize(("length", "expected"), [(99, 199), (100, 200), (101, None)])
def test_a_train_may_just_fill_a_balloon_loop(length, expected):
    assert distance(balloon(100), start="a", finish="a", length=length, exit="end") == expected


def test_a_long_train_takes_the_longer_loop():
    tracks = {"a": ("a0", "s", 500), "b": ("s", "t", 10), "near": ("s", "s", 100), "far": ("t", "t", 400)}
    yard = yard_of(tracks, "a> near<, a> near>, a> b<, b> far<, b> far>")
    request = {"start": "a", "finish": "a", "exit": "end", "max_reversals": 0}
    assert distance(yard, **request, length=100) == 100 + 100
    assert distance(yard, **request, length=150) == 10 + 400 + 10 + 150


@pytest.mark.parametrize(("length", "expected"), [(60, 10 + 60 + 60), (61, None)])
def test_a_figure_of_eight_is_crossed_only_once_the_tail_is_clear(length, expected):
    tracks = {"a": ("a0", "j", 200), "in": ("j", "x", 10), "loop": ("x", "x", 60), "b": ("x", "b0", 200)}
    assert distance(yard_of(tracks, "a> in<, in> loop<, loop> b<"), **A_TO_B, length=length, exit="end") == expected


@pytest.mark.parametrize(("length", "expected"), [(79, 158), (80, None)])
def test_room_does_not_wind_over_itself(length, expected):
    tracks = {"a": ("a0", "s", 200), "b": ("b0", "s", 200), "h": ("s", "x", 10)}
    tracks |= {"loop": ("x", "x", 70), "beyond": ("x", "end", 500)}
    yard = yard_of(tracks, "a> h<, b> h<, h> loop<, loop> beyond<")
    assert distance(yard, **A_TO_B, length=length, exit="end") == expected
    assert distance(yard, **A_TO_B, length=length + 100, exit="end") is None


def test_two_reversals_on_the_spot_only_with_seesaw():
    single_slip = yard_of({name: (name + "0", "x", 100) for name in "abcd"}, "a> c>, d> b>, d> c>")
    assert distance(single_slip, **A_TO_B, length=20, exit="end") is None
    route = Router(single_slip).route(**A_TO_B, length=20, exit="end", seesaw=True)
    assert route.legs == [[("a", 100, 100), ("c", 100, 80)], [("d", 100, 80)], [("b", 100, 80)]]


def test_the_quickest_route_reverses_on_the_faster_track():
    tracks = {"a": ("a0", "s", 100), "b": ("b0", "s", 100), "h": ("s", "t", 10)}
    tracks |= {"fast": ("t", "f0", 100), "slow": ("t", "s0", 100)}
    yard = altered(yard_of(tracks, "a> h<, b> h<, h> fast<, h> slow<"), "slow", speed_limit=9)
    route = Router(yard).route(**A_TO_B, length=50, exit="end", objective="time", speed=36, reversal_time=30)
    assert route.turnarounds == [("s", [("h", 0, 10), ("fast", 0, 40)])]
    assert (route.seconds, route.leg_seconds) == (5 + 30 + 5, [5, 5])


class TestClearance:
    def siding_with_a_short_leg(self, *vehicles):
        """The mark of c's leg lies 50 m from the switch, and so 20 m into c."""
        tracks = {"a": ("a0", "s", 200), "b": ("s", "b0", 200), "leg": ("s", "j", 30), "c": ("j", "c0", 200)}
        yard = yard_of(tracks, "a> b<, a> leg<, leg> c<", *vehicles)
        return altered(altered(yard, "leg", begin_clearance=50), "b", begin_clearance=45, end_clearance=5)

    @pytest.mark.parametrize(("stop", "expected"), [("entry", 65), ("far", 195), (65, 65), (64, None), (196, None)])
    def test_the_mover_stops_between_the_marks(self, stop, expected):
        yard = self.siding_with_a_short_leg()
        assert distance(yard, **A_TO_B, length=20, exit="end", stop=stop, clearance=True) == expected

    def test_a_mark_reaches_past_a_short_track(self):
        request = {"start": "a", "finish": "c", "length": 20, "exit": "end"}
        assert distance(self.siding_with_a_short_leg(), **request, clearance=True) == 30 + 20 + 20
        assert distance(self.siding_with_a_short_leg(), **request) == 30 + 20

    @pytest.mark.parametrize(("position", "expected"), [(20, 65), (19, None)])
    def test_a_fouling_vehicle_closes_the_other_leg(self, position, expected):
        yard = self.siding_with_a_short_leg(Vehicle("W", "c", position, 50))
        assert distance(yard, **A_TO_B, length=20, exit="end", clearance=True) == expected
        assert distance(yard, **A_TO_B, length=20, exit="end") == 20

    def test_the_mover_does_not_foul_itself(self):
        yard = self.siding_with_a_short_leg(Vehicle("loco", "c", 0, 20))
        assert distance(yard, vehicle="loco", finish="a", clearance=True) == 30 + 20
