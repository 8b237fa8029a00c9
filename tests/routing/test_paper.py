"""The paper's examples and tables, and the reference figures of a real station."""

import json

import pytest

from tests.routing.layouts import EXAMPLE_1, EXAMPLE_2, demo
from tests.shared import shared
from yardedit import load
from yardedit.model import Port
from yardedit.routing import Router, describe


def test_example_1_in_full():
    route = Router(demo()).route(**EXAMPLE_1)
    assert json.dumps(route.to_json()) == (
        '{"found": true, "distance": 314, "reversals": 1, "seconds": 105.2, '
        '"legs": [[["e5", 259, 259], ["e19", 0, 40], ["e7", 0, 40], ["e21", 0, 41], ["e9", 0, 39]], '
        '[["e18", 34, 0], ["e4", 280, 160]]], '
        '"marks": [["v12", 0], ["v13", 40], ["v14", 80], ["v16", 121], ["v11", 194]], "body": [["e4", 160, 280]]}'
    )
    assert (route.origin, route.destination) == (("e5", 139, 120, "end"), ("e4", 160, 120, "end"))
    assert (route.leads, route.arrives, route.reason) == (["head", "tail"], "tail", "")
    assert describe(demo(), route) == [
        "Pull 160 m onto e9 until clear of switch v13; reverse",
        "Set back 154 m into e4",
    ]


def test_the_walk_is_table_8_from_the_start():
    table = "e4,v11 e18,v11 e18,v13 e7,v13 e7,v14 e21,v14 e21,v16 e9,v16 e9,v16 e21,v16 e21,v14 e7,v14 e7,v13"
    table += " e19,v13 e19,v12 e5,v12"
    walk = Router(demo()).route(**EXAMPLE_1).walk
    assert [f"{track},{node}" for _, track, node in reversed(walk)] == table.split()
    assert [passage.direction for passage in reversed(walk)] == ["in", "out"] * 8


@pytest.mark.parametrize(
    ("request_", "table"),
    [
        (EXAMPLE_1, "11:194 12:0 13:40 14:80 15:118 16:121 17:423 20:257"),
        (
            EXAMPLE_2,
            "1:1663 2:1668 3:1506 4:1518 6:1648 7:1433 8:1668 9:1702 10:1709 11:284 12:290 13:250 14:210 15:172 "
            "16:301 17:603 18:706 19:639 20:33 21:0 22:143",
        ),
        (
            {"start": "e6", "finish": "e4", "length": 20, "position": 500},
            "1:730 2:735 3:573 4:585 6:685 7:500 8:705 9:739 10:746 11:720 12:726 13:686 14:646 15:704 16:605 "
            "17:303 18:207 19:247 20:843 22:770",
        ),
    ],
    ids=["table 7", "table 10", "table 15"],
)
def test_vector_d(request_, table):
    found = Router(demo()).vectors(**request_).D
    assert [f"{node[1:]}:{distance:g}" for node, distance in found.items()] == table.split()


def test_vector_m_has_a_mark_for_each_track_and_with_arrive_for_each_end_of_the_train():
    router = Router(demo())
    assert [mark[:2] for mark in router.vectors(**EXAMPLE_2).M["v19"]] == [(666, "e11"), (639, "e22")]
    head_first = router.vectors(start="e5", finish="e4", length=120, position=139, entry="end", arrive="head")
    assert head_first.M["v11"] == [(1293, "e18", "begin", "head"), (194, "e18", "begin", "tail")]


def test_the_matrix_is_table_9():
    cases = map(json.loads, shared("cases/paper.jsonl").read_text().splitlines())
    table = {
        (Port(asked["start"], asked["exit"]), Port(asked["finish"], asked["entry"])): case["distance"]
        for case in cases
        if case["case"].startswith("Table 9") and (asked := case["request"])
    }
    rows, columns, distances = Router(demo()).matrix(120)
    assert len(rows) == len(columns) == 15
    assert distances == [[table.get((row, column)) for column in columns] for row in rows]


def test_asker_has_the_reference_pairs_of_ends():
    yard = load(shared("real/asker.railml"), drawing=False)
    router = Router(yard)
    ends = [port for node in yard.nodes for port in yard.ports(node) if not yard.onward(port)]
    distances = []
    for one in ends:
        position = 0 if one.end == "begin" else yard.tracks[one.track].length
        reach = router.reach(start=one.track, length=0, position=position, stop="far", max_reversals=0)
        distances += [reach[other.track] for other in ends if other.track in reach]
    assert (len(distances) / 2, sum(distances) / 2) == (14, pytest.approx(39132, abs=1))
