import pytest

from tests.formats.railml.support import finding, turns
from tests.formats.railml.v2.files import crossing, incoming, link, outgoing, read, switch, track

SIDING = track("s", 50, begin=link("A"))
CLOSED = 'disabled="true"'


def states(*stated, inside=""):
    return "<states>" + "".join(f"<state {each}>{inside}</state>" for each in stated) + "</states>"


def main(inside="", **more):
    return track("m", 100, switch("w", 40, outgoing("a")), inside=inside, **more)


@pytest.mark.parametrize(
    ("stated", "locked"),
    [
        ([CLOSED], True),
        (['disabled="1"'], True),
        (['disabled="false" status="planned"'], True),
        (['status="other:dismantled"'], True),
        (['disabled="false"'], False),
        (['disabled="false" status="operational"'], False),
        ([f'{CLOSED} endDateTime="2019-04-01T00:00:00"'], False),
        ([f'{CLOSED} startDateTime="2999-04-01T00:00:00"'], False),
        ([f'{CLOSED} xmlns:n="urn:n" n:startDate="2019-04-01"'], True),
        ([f'{CLOSED} startTime="22:00:00"'], True),
        ([f'{CLOSED} operatingPeriodRef="past"'], False),
        (['status="planned" endDateTime="2001-01-01"', 'status="operational" startDateTime="2001-01-02"'], False),
    ],
)
def test_the_state_of_a_track(stated, locked):
    periods = '<timetable><operatingPeriod id="past" startDate="2001-01-01" endDate="2001-02-01"/></timetable>'
    assert set(read(main(states(*stated)), SIDING, after=periods).yard.locked) == ({"m.1", "m.2"} if locked else set())


@pytest.mark.parametrize(
    ("bounds", "locked"),
    [
        ('<from pos="40"/>', {"m.2"}),
        ('<from pos="40"/><to pos="0"/>', {"m.1"}),
        ('<from pos="50"/><to pos="50"/>', {"m.2"}),
        ('<from pos="30"/><to pos="50"/>', {"m.1", "m.2"}),
        ('<from absPos="5060"/><to absPos="5070"/>', {"m.2"}),
    ],
)
def test_a_stretch_that_is_closed(bounds, locked):
    text = main(states(CLOSED, inside=bounds)).replace('_b" pos="0"', '_b" pos="0" absPos="5000"')
    assert set(read(text, SIDING).yard.locked) == locked


def test_the_state_of_a_line_and_of_the_whole():
    own = track("own", 9, inside=states('disabled="false"'))
    line = f'<trackGroups><line>{states(CLOSED)}<trackRef ref="s"/><trackRef ref="own"/></line></trackGroups>'
    assert set(read(main(), SIDING, own, before=line).yard.locked) == {"s"}
    assert set(read(main(), SIDING, own, before=states(CLOSED)).yard.locked) == {"m.1", "m.2", "s"}
    planned = states(f'{CLOSED} status="planned"')
    opened = read(main(planned), SIDING, before=planned)
    assert not opened.yard.locked
    assert finding(opened.report, "guessed", "all of it is only planned")


@pytest.mark.parametrize(
    ("state", "branch", "position", "expected"),
    [
        (CLOSED, {"passable": "true"}, "", {"m.1> s<"}),
        (CLOSED, {"passable": "false"}, "", {"m.1> m.2<"}),
        (CLOSED, {"course": "left"}, 'normalPosition="left"', {"m.1> s<"}),
        (CLOSED, {"course": "left"}, 'normalPosition="straight"', {"m.1> m.2<"}),
        (CLOSED, {}, "", set()),
        (f'{CLOSED} status="planned"', {}, "", {"m.1> m.2<"}),
        ('disabled="false"', {"passable": "true"}, "", {"m.1> m.2<", "m.1> s<"}),
    ],
)
def test_a_switch_that_is_out_of_use(state, branch, position, expected):
    junction = f'<switch id="w" pos="40" {position}>{states(state)}{outgoing("a", **branch)}</switch>'
    yard = read(track("m", 100, junction), SIDING).yard
    assert (turns(yard), len(yard.ports("w"))) == (expected, 3)


@pytest.mark.parametrize(
    ("passable", "expected"), [("true", {"m.1> s<", "m.2< r>"}), ("false", {"m.1> m.2<", "r> s<"})]
)
def test_a_padlocked_double_slip(passable, expected):
    legs = outgoing("a", passable=passable), incoming("b", passable=passable)
    slip = crossing("x", 40, "doubleSwitchCrossing", states(CLOSED), *legs)
    assert turns(read(track("m", 100, slip), SIDING, track("r", 50, end=link("B"))).yard) == expected


def speeds(*changes):
    written = "".join(f'<speedChange pos="{at}" dir="{way}" vMax="{limit}"/>' for at, way, limit in changes)
    return f"<trackElements><speedChanges>{written}</speedChanges></trackElements>"


def limits(*tracks, **more):
    return {key: each.speed_limit for key, each in read(*tracks, **more).yard.tracks.items()}


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ([(0, "up", 30)], [], [30, 30, 30]),
        ([(100, "up", 30)], [], [None, 30, 30]),
        ([(0, "up", 30)], [(100, "down", 60)], [30, 60, 60]),
        ([(0, "up", 30)], [(50, "down", 60)], [30, 30, 60]),
        ([(0, "up", 30)], [(100, "down", "end")], [30, None, None]),
        ([(0, "up", 30), (100, "up", "999.9")], [], [30, None, None]),
        ([], [(50, "up", 30)], [30, 30, None]),
    ],
)
def test_a_limit_carries_on_also_into_a_track_that_runs_the_other_way(first, second, expected):
    found = limits(
        track("p", 100, end=link("a"), inside=speeds(*first)),
        track("q", 100, end=link("A"), begin=link("b"), inside=speeds(*second)),
        track("r", 100, begin=link("B")),
    )
    assert list(found.values()) == expected


def test_a_limit_runs_into_a_branch_but_not_out_of_one():
    assert limits(main(speeds((0, "up", 60), (40, "up", 90))), SIDING) == {"m.1": 60, "m.2": 90, "s": 60}
    slow = track("s", 50, begin=link("A"), inside=speeds((50, "down", 5)))
    assert limits(main(), slow) == {"m.1": None, "m.2": None, "s": 5}


def test_a_limit_runs_round_a_ring_and_stops_at_another_group():
    ring = track("p", 100, begin=link("a"), end=link("b"), inside=speeds((100, "up", 20)))
    assert limits(ring, track("q", 100, begin=link("B"), end=link("A"))) == {"p": 20, "q": 20}
    group = """<infraAttrGroups><infraAttributes id="g"><speeds><speed vMax="80"/></speeds></infraAttributes>
      </infraAttrGroups>"""
    member = track("s", 50, begin=link("A"), attributes='infraAttrGroupRef="g"')
    assert limits(main(speeds((0, "up", 30))), member, before=group)["s"] == 80
