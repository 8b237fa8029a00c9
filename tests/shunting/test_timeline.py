import pytest

from tests.shunting.yards import altered, balloon, carried_out, loco, rake, station
from tests.yards import port, yard_of
from yardedit.model import Change, Couple, Move, Properties, Uncouple, Vehicle, turn
from yardedit.routing import Router
from yardedit.shunting import Timeline, replay, split_body

METRE_A_SECOND = {"speed": 3.6, "reversal_time": 10}


def timeline(yard, **request):
    return Timeline.of_route(yard, Router(yard).route(**METRE_A_SECOND, **request))


def body(moment):
    return [(track, round(start, 6), round(stop, 6)) for track, start, stop in moment.body]


def exact_headshunt():
    tracks = {"a": ("A", "S", 200), "b": ("B", "S", 200), "h1": ("S", "J", 50), "h2": ("X", "J", 40)}
    return yard_of(tracks, "a> h1<, b> h1<, h1> h2>", Vehicle("train", "a", 100, 90))


@pytest.mark.parametrize(
    ("seconds", "covered", "metres", "reversing", "lies"),
    [
        (-5, [("a", 100, 190)], 0, False, "a>"),
        (10, [("a", 110, 200)], 10, False, "a>"),
        (70, [("a", 170, 200), ("h1", 0, 50), ("h2", 40, 30)], 70, False, "a>"),
        (104, [("h1", 0, 50), ("h2", 40, 0)], 100, True, "a>"),
        (106, [("h1", 0, 50), ("h2", 40, 0)], 100, True, "b>"),
        (120, [("b", 190, 200), ("h1", 0, 50), ("h2", 40, 10)], 110, False, "b>"),
        (999, [("b", 110, 200)], 190, False, "b>"),
    ],
)
def test_a_train_bends_into_a_headshunt_that_fits_exactly(seconds, covered, metres, reversing, lies):
    played = timeline(exact_headshunt(), vehicle="train", finish="b")
    assert (played.duration, played.leg_starts) == (pytest.approx(200), pytest.approx([0, 110]))
    moment = played.at(seconds)
    assert (body(moment), moment.metres, moment.reversing) == (covered, pytest.approx(metres), reversing)
    assert moment.switches == {"S": turn(port(lies), port("h1<"))}


def test_it_slows_down_under_a_speed_limit():
    played = timeline(altered(exact_headshunt(), "h1", speed_limit=1.8), vehicle="train", finish="b")
    assert played.at(30).metres == pytest.approx(20)


def test_the_switch_of_a_balloon_loop_is_thrown_once_the_tail_is_clear():
    played = timeline(balloon(loco("home", 80)), vehicle="loco", finish="home")
    assert played.at(0).switches is played.at(19.9).switches
    assert played.at(19.9).switches != played.at(20.1).switches == played.at(220).switches


def test_a_mover_of_no_length_is_a_point():
    played = timeline(exact_headshunt(), start="a", finish="b", length=0, position=150, empty=True)
    assert body(played.at(20)) == [("a", 170, 170)]


def test_a_track_of_no_length_on_the_way():
    yard = altered(station(loco("main", 280)), "lead", length=0)
    moment = timeline(yard, vehicle="loco", finish="east").at(5)
    assert body(moment) == [("main", 285, 300), ("lead", 0, 0), ("east", 0, 5)]
    assert moment.switches == {"B": turn(port("main>"), port("lead<")), "C": turn(port("lead>"), port("east<"))}


def test_a_plan_plays_move_after_move_with_the_train_in_parts():
    yard = station(loco("east", 0, "begin"), rake("a", "coal", 100))
    steps = [
        Move("loco", "coal", stop="far", **METRE_A_SECOND),
        Couple("loco", "a"),
        Move("loco", "east", **METRE_A_SECOND),
    ]
    played = Timeline.of_replay(carried_out(yard, steps))
    assert [played.start_of(step) for step in range(4)] == pytest.approx([0, 100, 100, 270])
    moment = played.at(200)
    assert (moment.step, moment.metres) == (2, pytest.approx(190))
    assert [
        (part.id, body(moment._replace(body=covered))) for part, covered in split_body(moment.vehicle, moment.body)
    ] == [
        ("a", [("coal", 10, 70)]),
        ("loco", [("east", 10, 0), ("coal", 0, 10)]),
    ]


def test_nothing_to_play():
    for played in (Timeline.of_replay(replay(station())), timeline(station(), start="main", finish="lead", length=99)):
        assert (played.duration, played.at(1).body) == (0, [])


@pytest.mark.parametrize("holder", ["loco", "a"])
@pytest.mark.parametrize("head", ["begin", "end"])
def test_a_yards_own_times_hold_for_couplings_and_changes_of_direction(holder, head):
    yard = station(loco("west", 0, head), rake("a", "main", 100))
    yard.apply(
        Change((yard.properties,), (Properties(speed=36, acceleration=0.5, reversal_time=40, coupling_time=90),))
    )
    steps = [
        Move("loco", "main", stop="far"),
        Couple(holder, "a" if holder == "loco" else "loco"),
        Move(holder, "east"),
    ]
    steps += [Uncouple(holder, 1 if (holder, head) == ("loco", "begin") else 4), Move("loco", "lead", reversal_time=5)]
    replayed = carried_out(yard, steps)
    assert ([done.pause for done in replayed.outcomes], replayed.reversals) == ([0, 90, 0, 90, 5], 0)
    played = Timeline.of_replay(replayed)
    assert played.duration == pytest.approx(replayed.seconds)
    assert [played.start_of(step) for step in (1, 2)] == pytest.approx([280 / 10 + 20, 48 + 90])
    assert [played.at(time).metres for time in (10, 48, 137, 148)] == pytest.approx([25, 280, 280, 305])
    assert [played.at(played.start_of(4) + time).reversing for time in (-1, 1, 6)] == [False, True, False]
