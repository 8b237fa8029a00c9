import pytest

from tests.shunting.yards import altered, balloon, carried_out, loco, numbered, numbers, place, rake, station, wye
from tests.yards import port
from yardedit.model import Cancelled, Move, RequestError, Road
from yardedit.shunting import ShuntingError, couple, fetch, run_round, turn


def test_a_light_engine_runs_round_in_one_move():
    yard = station(rake("a", "main", 100), loco("main", 160))
    assert run_round(yard, "loco", "a") == run_round(yard, "loco") == [Move("loco", "main", entry="begin", stop="far")]


@pytest.mark.parametrize("head", ["begin", "end"])
@pytest.mark.parametrize("holder", ["loco", "a"])
def test_a_trains_locomotive_runs_round_and_couples_on_again(head, holder):
    yard = station(rake("a", "main", 100), loco("main", 160, head))
    yard.apply(couple(yard, holder, "a" if holder == "loco" else "loco"))
    replayed = carried_out(yard, run_round(yard, holder))
    assert (len(replayed.steps), place(replayed.yard_after(2), "loco")) == (3, ("main", 80, head))
    assert list(replayed.yard_after().vehicles) == ["loco"]


@pytest.mark.parametrize(("options", "wagons_at"), [({}, 20), ({"clearance": True}, 55)])
def test_wagons_just_inside_the_track_are_drawn_forward_first(options, wagons_at):
    yard = altered(station(rake("a", "main", 0), loco("main", 70)), "main", begin_clearance=35)
    after = carried_out(yard, run_round(yard, "loco", "a", options)).yard_after()
    assert (place(after, "a")[1], place(after, "loco")[1]) == (wagons_at, wagons_at - 20)


@pytest.mark.parametrize(
    ("vehicles", "wagons", "reason"),
    [
        ([loco("main", 0)], None, "nothing to run round"),
        ([loco("loop", 0), rake("a", "main", 100)], "a", "not on the track of a"),
        ([loco("main", 200), rake("a", "main", 100), rake("b", "main", 30)], "a", "b stands in front of a"),
    ],
)
def test_why_there_is_no_running_round(vehicles, wagons, reason):
    with pytest.raises(ShuntingError, match=reason):
        run_round(station(*vehicles), "loco", wagons)


@pytest.mark.parametrize(("layout", "metres"), [(wye, 50 + 3 * 60 + 2 * 20 + 70), (balloon, 50 + 200 + 70)])
@pytest.mark.parametrize(("head", "turned"), [("end", "begin"), ("begin", "end")])
def test_a_locomotive_turns_and_comes_back_to_its_place(layout, metres, head, turned):
    yard = layout(loco("home", 30, head))
    replayed = carried_out(yard, turn(yard, "loco"))
    assert (place(replayed.yard_after(), "loco"), replayed.distance) == (("home", 30, turned), metres)
    assert replayed.texts == ("Turn loco on home",)


def test_a_locomotive_that_stood_foul_stops_clear_after_turning():
    yard = altered(balloon(loco("home", 80)), "home", end_clearance=30)
    after = carried_out(yard, turn(yard, "loco", {"clearance": True})).yard_after()
    assert place(after, "loco") == ("home", 50, "begin")


def test_why_there_is_no_turning():
    with pytest.raises(ShuntingError, match="no wye or loop leads back to main"):
        turn(station(loco("main", 0)), "loco")
    with pytest.raises(ShuntingError, match=r"cannot be turned: (?!no wye)"):
        turn(wye(loco("home", 0), stub=19), "loco")


@pytest.mark.parametrize(("start", "finish", "side"), [("west", "west", "begin"), ("east", "coal", "end")])
def test_fetch_takes_the_cheaper_side(start, finish, side):
    yard = station(loco(start, 100), rake("a", "main", 100))
    steps = fetch(yard, "loco", "a", finish, {"speed": 10, "exit": "begin", "stop": "far"})
    train = carried_out(yard, steps).yard_after().vehicles["loco"]
    assert (len(steps), steps[0].entry, steps[0].speed, steps[2].speed) == (3, side, 10, 10)
    assert (train.track, train.length, train.position) == (finish, 80, 0 if finish == "west" else 120)


def test_fetch_routes_the_coupled_length():
    yard = station(loco("east", 0), rake("a", "coal", 100))
    assert fetch(altered(yard, "east", length=80), "loco", "a", "shed")
    with pytest.raises(ShuntingError, match="a cannot be fetched"):
        fetch(altered(yard, "east", length=79), "loco", "a", "shed")


def test_fetch_sets_aside_the_wagons_in_front():
    yard = station(loco("east", 0), rake("c", "coal", 40, 2), rake("b", "coal", 80, 2), rake("a", "coal", 140))
    after = carried_out(yard, fetch(yard, "loco", "a", "main")).yard_after()
    assert {vehicle.label: vehicle.track for vehicle in after.vehicles.values()} == {
        "loco + a": "main",
        "b + c": "shed",
    }


def test_fetch_takes_several_trips_where_the_headshunt_is_short():
    yard = station(loco("east", 0), rake("c", "coal", 20), rake("b", "coal", 80), rake("a", "coal", 140))
    after = carried_out(yard, fetch(altered(yard, "east", length=80), "loco", "a", "main")).yard_after()
    assert after.vehicles["loco"].track == "main"
    assert {after.vehicles[key].track for key in "bc"} <= {"shed", "loop"}


def test_fetch_closes_up_to_wagons_beyond_a_clearance_mark():
    yard = altered(station(loco("east", 100), rake("a", "main", 0, 1)), "main", begin_clearance=35)
    steps = fetch(yard, "loco", "a", "east", {"clearance": True})
    assert carried_out(yard, steps).texts[:2] == ("Move loco from east to main", "Move loco along main, up to a")


def test_fetch_moves_what_blocks_other_tracks():
    yard = station(loco("east", 0), rake("a", "west", 0), rake("b", "main", 100), rake("c", "loop", 100))
    after = carried_out(yard, fetch(yard, "loco", "a", "east", {"stop": "far"})).yard_after()
    assert (place(after, "loco")[:2], after.vehicles["loco"].length) == (("east", 170), 80)
    assert not (after.vehicles_on("main") and after.vehicles_on("loop"))


def test_fetch_makes_room_on_the_finish():
    yard = station(loco("east", 0), rake("a", "coal", 140), rake("b", "shed", 0, 10))
    train = carried_out(yard, fetch(yard, "loco", "a", "shed")).yard_after().vehicles["loco"]
    assert (train.track, train.trail, train.length) == ("shed", (), 80)


def test_fetch_says_where_nothing_can_be_set_aside():
    yard = station(loco("east", 0), rake("b", "coal", 80), rake("a", "coal", 140))
    altered(altered(yard, "east", length=80), "shed", length=80)
    with pytest.raises(ShuntingError, match="from the begin of coal, no track was found to set b aside") as raised:
        fetch(yard, "loco", "a", "shed", {"locked": ["lead"]})
    assert "b" in raised.value.vehicles


@pytest.mark.parametrize(
    ("wagons", "finish", "reason"),
    [("loco", "main", "itself"), ("a", "coal", "already"), ("a", "gone", "no track"), ("a", "lead", "connecting")],
)
def test_what_cannot_be_fetched(wagons, finish, reason):
    yard = altered(station(loco("east", 0), rake("a", "coal", 100)), "lead", role="connecting")
    with pytest.raises(ShuntingError, match=reason):
        fetch(yard, "loco", wagons, finish)


def test_bad_options_and_cancelling_are_not_taken_for_a_dead_end():
    yard = station(loco("east", 0), rake("a", "coal", 100))
    with pytest.raises(RequestError, match="speed"):
        fetch(yard, "loco", "a", "main", {"speed": 0})
    polls = iter([False] * 3)
    with pytest.raises(Cancelled):
        fetch(yard, "loco", "a", "main", cancelled=lambda: next(polls, True))


THROUGH = Road("through", "Track 1", tuple(map(port, ("west<", "main<", "lead<", "east<"))))


@pytest.mark.parametrize(
    ("body", "at"),
    [
        ([("main", 0, 280)], ("main", 280)),
        ([("west", 150, 200), ("main", 0, 230)], ("main", 230)),
        ([("main", 60, 300), ("lead", 0, 40)], ("east", 0)),
    ],
)
def test_a_long_train_is_moved_clear_of_the_switches_to_run_round(body, at):
    yard = station(THROUGH, numbered("a", body, 100, 180), loco(*at))
    yard.apply(couple(yard, "loco", "a"))
    replayed = carried_out(yard, run_round(yard, "loco"))
    assert [text.split()[0] for text in replayed.texts] == ["Move", "Leave", "Run", "Pick"]
    assert numbers(replayed.yard_after().vehicles["loco"]) == ["W1", "W2", "loco"]


def test_wagons_that_cannot_be_drawn_forward_are_reached_over_the_switch():
    replayed = carried_out(yard := station(loco("main", 280), rake("a", "main", 10, 18)), run_round(yard, "loco"))
    assert replayed.texts == ("Run loco round on main, up to a, standing over switch A",)


@pytest.mark.parametrize("clearance", [False, True])
def test_wagons_that_fill_their_siding_are_fetched_to_a_road(clearance):
    yard = station(THROUGH, loco("east", 100), numbered("a", [("coal", 200, 0)], 80, 120))
    steps = fetch(altered(yard, "coal", begin_clearance=30), "loco", "a", "Track 1", {"clearance": clearance})
    assert carried_out(yard, steps).texts == (
        "Move loco from Track 1 to coal, up to W1 … W2",
        "Pick up 2 wagons (W1, W2) on coal",
        "Move loco with 2 wagons from coal to Track 1",
    )


def test_a_train_across_tracks_turns_and_comes_back_to_its_place():
    yard = wye(numbered("a", [("home", 80, 100), ("ab", 0, 10)], 30))
    assert carried_out(yard, turn(yard, "a")).yard_after().vehicles["a"].body == (("ab", 10, 0), ("home", 100, 80))
