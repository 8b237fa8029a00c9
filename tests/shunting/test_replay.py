from dataclasses import replace

import pytest

from tests.shunting.yards import altered, carried_out, loco, place, planned, rake, station
from yardedit import shunting
from yardedit.model import Cancelled, Couple, EditError, Move, RequestError, Stretch, Uncouple
from yardedit.shunting import after_plan, move_from_request, replay, request_from_move

STEPS = (
    Move("loco", "coal", stop="far"),
    Couple("loco", "a"),
    Move("loco", "main"),
    Uncouple("loco", 1),
    Move("loco", "west"),
)


def yard_with_plan():
    return planned(station(loco("east", 0, "begin"), rake("a", "coal", 100, name="Coal")), *STEPS)


def test_every_step_has_its_outcome_and_the_plan_its_totals():
    yard = planned(yard_with_plan(), *STEPS[:3], Uncouple("loco", 4), Move("loco", "east"))
    replayed = replay(yard)
    assert replayed.texts == (
        "Move loco from east to coal, up to Coal",
        "Pick up 4 wagons (Coal/1 … Coal/4) on coal",
        "Move loco with 4 wagons from coal to main",
        "Leave 4 wagons (Coal/1 … Coal/4) on main",
        "Move loco from main to east",
    )
    assert [outcome.distance for outcome in replayed.outcomes] == [100, 0, 80 + 80 + 40 + 80, 0, 60]
    assert (replayed.distance, replayed.reversals, replayed.failure) == (440, 1, None)
    assert replayed.seconds == pytest.approx(440 * 3.6 / 25 + 3 * 60)
    assert place(replayed.yard_after(), "a") == ("main", 220, "begin")
    assert replayed.yard_after(0) == planned(yard)
    assert list(replayed.yard_after(2).vehicles) == ["loco"]
    assert after_plan(yard) == replayed.yard_after(99)
    assert place(yard, "loco") == ("east", 0, "begin")


def test_a_yard_with_no_plan_is_its_own_outcome():
    yard = station(loco("east", 0))
    assert after_plan(yard) is yard


def test_shortening_a_headshunt_flags_the_first_step_that_breaks():
    replayed = replay(altered(yard_with_plan(), "east", length=79))
    assert (replayed.failure.step, len(replayed.outcomes), replayed.distance) == (2, 2, 100)
    assert str(replayed.failure).startswith("step 3 of the plan does not work: ")
    assert replayed.texts[2:] == (
        "Move loco with 4 wagons to main",
        "Leave 1 wagon (Coal/1), keep 3",
        "Move loco with 3 wagons to west",
    )
    assert place(replayed.yard_after(5), "loco") == ("coal", 80, "end")


@pytest.mark.parametrize(
    ("step", "reason"),
    [
        (Move("gone", "main"), "there is no vehicle gone"),
        (Move("loco", "gone"), "there is no track gone"),
        (Move("a", "main"), "Coal is coupled into Coal + loco"),
        (Move("loco", "main", locked=("gone",)), "gone"),
        (Move("loco", "main", occupied=(Stretch("loop", 0, 999),)), "overhangs"),
        (Move("loco", "main", stop=30), "whole length"),
        (Couple("loco", "gone"), "there is no vehicle gone"),
        (Uncouple("loco", 5), "5 units long"),
    ],
)
def test_a_step_that_makes_no_sense_any_more_is_flagged(step, reason):
    failure = replay(planned(yard_with_plan(), *STEPS[:2], step)).failure
    assert failure.step == 2
    assert reason in failure.reason


def test_a_replay_can_be_cancelled():
    with pytest.raises(Cancelled):
        replay(yard_with_plan(), lambda: True)


@pytest.mark.parametrize(
    ("edit", "arguments", "kept"),
    [
        (shunting.append_steps, [STEPS[:2]], [0, 1, 2, 3, 4, 0, 1]),
        (shunting.insert_steps, [1, STEPS[3:]], [0, 3, 4, 1, 2, 3, 4]),
        (shunting.replace_step, [4, STEPS[0]], [0, 1, 2, 3, 0]),
        (shunting.delete_step, [0], [1, 2, 3, 4]),
        (shunting.clear_plan, [], []),
    ],
)
def test_plan_edits_and_their_undoing(edit, arguments, kept):
    yard = yard_with_plan()
    yard.apply(change := edit(yard, *arguments))
    assert yard == planned(yard_with_plan(), *(STEPS[index] for index in kept))
    yard.apply(change.inverse())
    assert yard == yard_with_plan()


@pytest.mark.parametrize("index", [-1, 5])
def test_a_step_that_is_not_there_cannot_be_deleted(index):
    with pytest.raises(EditError, match="no step"):
        shunting.delete_step(yard_with_plan(), index)


@pytest.mark.parametrize(("count", "left"), [(None, 0), (2, 3), (4, 1)])
def test_a_later_point_can_be_made_the_start(count, left):
    yard = yard_with_plan()
    yard.apply(change := shunting.make_start(yard, count, replay(station())))
    assert len(yard.plan.steps) == left
    assert carried_out(yard, yard.plan.steps).yard_after() == after_plan(yard_with_plan())
    yard.apply(change.inverse())
    assert yard == yard_with_plan()


def test_the_end_of_a_broken_plan_cannot_be_made_the_start():
    with pytest.raises(EditError, match="step 3"):
        shunting.make_start(altered(yard_with_plan(), "east", length=79))


def test_a_request_becomes_a_move_by_ids_and_back():
    yard = altered(station(replace(loco("east", 0), name="V60")), "main", name="1")
    request = {"vehicle": "V60", "finish": "1", "locked": ["1"], "occupied": [["1", 0, 5]], "max_reversals": 2.0}
    move = move_from_request(request | {"length": 20, "exit": None, "empty": False}, yard)
    assert move == Move("loco", "main", occupied=(Stretch("main", 0, 5),), locked=("main",), max_reversals=2)
    assert move_from_request(request_from_move(move)) == move


@pytest.mark.parametrize(
    ("request_", "cause"),
    [({"start": "a", "finish": "b"}, "needs a vehicle"), ({"vehicle": "v", "finish": "b", "empty": True}, "empty")],
)
def test_what_cannot_be_a_move(request_, cause):
    with pytest.raises(RequestError, match=cause):
        move_from_request(request_)


def test_steps_that_are_not_reached_say_only_what_holds_however_the_train_was_coupled():
    steps = (*STEPS[:3], Uncouple("loco", 2), Move("a_3", "main"), Move("loco", "east"))
    replayed = replay(altered(planned(yard_with_plan(), *steps), "coal", locked=True))
    assert (replayed.failure.step, *replayed.texts) == (
        0,
        "Move loco to coal",
        "Pick up 4 wagons (Coal/1 … Coal/4)",
        "Move loco with 4 wagons to main",
        "Uncouple loco with 4 wagons after unit 2",
        "Move Coal/3 to main",
        "Move the train of loco to east",
    )
