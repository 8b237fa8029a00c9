import pytest

from tests.routing.layouts import A_TO_B, EXAMPLE_1, EXAMPLE_2, altered, balloon, demo, headshunt
from tests.yards import yard_of
from yardedit.model import Cancelled, Vehicle
from yardedit.routing import Router

W2 = Vehicle("w", "h0", 10, 20, name="W2", kind="wagons")


def why(yard, **request):
    route = Router(yard).route(**request)
    assert route.to_json() == {"found": False, "reason": route.reason}
    return route.diagnosis


def test_too_little_of_the_finish_is_free():
    reason, tracks, _ = why(demo(), **EXAMPLE_1, occupied=[["e4", 0, 180]])
    assert reason.startswith("e4 has 100 m free from that end; the train needs 120 m; ")
    assert tracks == ("e4",)


def test_the_finish_is_too_short():
    assert why(demo(), start="e5", finish="e3", length=120).reason == (
        "e3 is 20 m long; the train needs 120 m; possible by letting it overhang; "
        "the longest train that can make this move is 20 m"
    )


def test_only_the_wagons_that_matter_are_blamed():
    yard = headshunt(100, more=[W2, Vehicle("far", "h0", 80, 10), Vehicle("aside", "b", 0, 10)])
    reason, tracks, vehicles = why(yard, **A_TO_B, length=50)
    assert reason.startswith("wagons W2 on h0 are in the way; ")
    assert (tracks, vehicles) == (("h0",), ("w",))


def test_the_longest_train_and_the_headshunt():
    reason, tracks, _ = why(demo(), **EXAMPLE_2 | {"length": 151})
    assert "the longest train that can make this move is 150 m; the headshunt e2 is too short" in reason
    assert "e2" in tracks


def test_a_train_that_would_meet_its_tail():
    assert why(balloon(100.25), start="a", finish="a", length=120, max_reversals=0) == (
        "the longest train that can make this move is 100.25 m; a longer one would meet its own tail",
        ("loop",),
        (),
    )


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"max_reversals": 0}, "possible with one more reversal"),
        ({"max_distance": 10}, "the shortest route is 175 m, over the limit of 10 m"),
        ({"arrive": "head"}, "possible by arriving tail first"),
        ({"locked": ["h0"]}, "Neck is locked"),
        ({"entry": "begin"}, "no track leads to the begin of b; possible by entering b at its end"),
        ({"exit": "begin"}, "no track leads on from the begin of a; possible by leaving a at its end"),
        (
            {"max_reversals": 0, "locked": ["h0"]},
            "no one change is enough, but these are together: possible with one more reversal; Neck is locked",
        ),
    ],
)
def test_the_nearest_remedy(changes, reason):
    assert why(altered(headshunt(100), "h0", name="Neck"), **A_TO_B, length=50, **changes).reason == reason


def test_tracks_that_are_not_connected():
    yard = yard_of({"a": ("1", "2", 50), "x": ("2", "3", 50), "b": ("4", "5", 50), "y": ("5", "6", 50)}, "a> x<, b> y<")
    assert why(yard, **A_TO_B, length=10).reason.startswith("the layout has no way from a to b")


def test_a_reason_read_later_describes_the_moment_of_the_request():
    router, occupied = Router(headshunt(100, more=[W2])), [["h0", 30, 40]]
    route = router.route(**A_TO_B, length=50, occupied=occupied)
    router.remove("W2")
    router.set_locked("b")
    occupied[0][0] = "b"
    assert route.reason.startswith("wagons W2 on h0 and the occupied stretch on h0 are in the way")


def test_the_reason_is_worked_out_only_when_read_and_can_be_cancelled():
    polls = []
    route = Router(headshunt(10)).route(**A_TO_B, length=50, cancelled=lambda: polls.append(1))
    assert len(polls) == 1
    with pytest.raises(Cancelled):
        route.diagnose(lambda: True)
    assert "10 m" in route.reason
    assert len(polls) == 1
