"""Splitting, merging and reversing tracks change no plan, not by a metre."""

import random
from contextlib import suppress

import pytest

from tests.shunting.random_plans import random_replay
from tests.shunting.yards import altered, loco, numbered, planned, station
from yardedit import load, save
from yardedit.model import EditError, Move, Stretch
from yardedit.model.body import Path, backwards
from yardedit.model.edits import merge_tracks, reverse_track, split_track
from yardedit.model.edits.merging import can_merge
from yardedit.shipped import SAMPLES
from yardedit.shunting import replay

PLANNED = ["making-up-a-train.railml", "long-train.railml"]


class Recutter:
    """Edits a yard, and keeps its own account of what each track was at first."""

    def __init__(self, yard):
        self.yard, self.log = yard.snapshot(), []
        self.was = {key: [Stretch(key, 0.0, track.length)] for key, track in yard.tracks.items()}

    def split(self, key, position):
        old, path = self.yard.tracks[key], Path(self.was.pop(key))
        self._do(split_track, key, position)
        first, second = (self.yard.tracks[key] for key in self.yard.tracks.keys() - self.was.keys())
        if first.begin != old.begin:
            first, second = second, first
        self.was |= {first.id: path.between(0, first.length), second.id: path.between(first.length, old.length)}

    def reverse(self, key):
        self._do(reverse_track, key)
        self.was[key] = backwards(self.was[key])

    def merge(self, node):
        ports = self.yard.ports(node)
        self._do(merge_tracks, [node])
        kept, gone = sorted(ports, key=lambda port: port.track not in self.yard.tracks)
        own, other = self.was[kept.track], self.was.pop(gone.track)
        other = backwards(other) if kept.end == gone.end else other
        self.was[kept.track] = [*own, *other] if kept.end == "end" else [*other, *own]

    def _do(self, edit, *arguments):
        self.log.append((edit.__name__, *arguments))
        self.yard.apply(edit(self.yard, *arguments))

    def at_random(self, chance):
        yard, what = self.yard, chance.choice(["split", "split", "merge", "reverse"])
        track = yard.tracks[chance.choice(sorted(yard.tracks))]
        if what == "reverse":
            self.reverse(track.id)
        elif what == "split" and track.length > 2:
            edges = [edge for part, _ in yard.occupants(track.id) for edge in part[1:] if 1 < edge < track.length - 1]
            self.split(track.id, chance.choice([*edges, *(chance.uniform(1, track.length - 1) for _ in range(3))]))
        elif joints := [node for node in sorted(yard.nodes) if can_merge(yard, node)]:
            with suppress(EditError):
                self.merge(chance.choice(joints))

    def results(self):
        """For each step its metres and seconds, and where on the first tracks it leaves heads and tails."""
        replayed = replay(self.yard)
        steps = [
            (done.distance, done.seconds, *(fact for each in done.after for fact in self._ends(each)))
            for done in replayed.outcomes
        ]
        return [*steps, (str(replayed.failure),)]

    def _ends(self, vehicle):
        for run in (0.0123, vehicle.length - 0.0123):
            track, _, position = Path(vehicle.body).between(0, run)[-1]
            yield from Path(self.was[track]).between(0, position)[-1][::2]


def assert_unchanged(recutter, before):
    for number, (found, wanted) in enumerate(zip(recutter.results(), before, strict=False)):
        assert found == pytest.approx(wanted, abs=1e-4), (number, recutter.log)


def recut_at_random(yard, seed, file):
    chance, recutter = random.Random(seed), Recutter(yard)
    before = recutter.results()
    for _ in range(3):
        for _ in range(len(yard.tracks) // 2):
            recutter.at_random(chance)
        assert_unchanged(recutter, before)
    save(recutter.yard, file)
    recutter.yard = load(file)
    assert_unchanged(recutter, before)


def test_a_joint_44_m_into_departure():
    recutter = Recutter(load(SAMPLES / "making-up-a-train.railml"))
    before = recutter.results()
    recutter.split(next(key for key, track in recutter.yard.tracks.items() if track.name == "Departure"), 44)
    assert before[-1] == ("None",)
    assert_unchanged(recutter, before)


def test_a_joint_between_a_switch_and_its_clearance_mark():
    yard = altered(station(loco("west", 0)), "main", begin_clearance=45)
    recutter = Recutter(planned(yard, Move("loco", "main", clearance=True)))
    recutter.split("main", 10)
    assert replay(recutter.yard).distance == 180 + 45 + 20


@pytest.mark.parametrize(
    ("difference", "reason"),
    [({"locked": True}, "is locked"), ({"speed_limit": 10}, "limits differ"), ({"begin_clearance": 5}, "mark")],
)
def test_a_merge_that_could_change_the_plan_is_refused(difference, reason):
    yard = station(loco("west", 0))
    yard.apply(split_track(yard, "main", 100))
    joint = [altered(yard, "main", **difference).tracks["main"].begin]
    assert merge_tracks(yard, joint)
    with pytest.raises(EditError, match=f"{reason}.*plan could change"):
        merge_tracks(planned(yard, Move("loco", "east", clearance=True)), joint)


def test_reversing_the_track_that_an_earlier_move_leaves_the_head_on():
    steps = Move("a", "lead", overhang=True), Move("a", "east", exit="end", max_reversals=0)
    recutter = Recutter(planned(station(numbered("a", [("main", 0, 100)], 100)), *steps))
    recutter.reverse("lead")
    assert [done.distance for done in replay(recutter.yard).outcomes] == [240, 100]


@pytest.mark.parametrize("name", PLANNED)
def test_the_samples_plans(name, tmp_path):
    recut_at_random(load(SAMPLES / name), 0, tmp_path / name)


@pytest.mark.parametrize("seed", [*range(11), 13, 37, 40, 81, 102])
def test_random_plans(seed, tmp_path):
    """Seeds 0, 37 and 40 have a choice of rooms, 13 finishes on a loop, and 81 and 102 have long marks."""
    replayed = random_replay(seed)
    recut_at_random(planned(replayed.start, *replayed.steps), seed, tmp_path / "yard.railml")
