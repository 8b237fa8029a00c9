"""What a simulator relies on: updates, pickling, cancelling, the route base, and bounds on effort and memory."""

import pytest

from tests.routing.layouts import EXAMPLE_1, altered, demo
from yardedit.model import FileError, RequestError, Vehicle
from yardedit.routing import RouteBase, Router


class TestRouteBase:
    @pytest.fixture
    def saved(self, tmp_path):
        Router(demo()).build_base([120]).save(tmp_path / "base.json")
        return tmp_path / "base.json"

    def test_it_serves_while_its_route_is_free(self, saved):
        router = Router(altered(demo(Vehicle("W", "e1", 0, 10)), "e4", name="Renamed"))
        router.use_base(RouteBase.load(saved))

        def answer(**changes):
            route = router.route(**EXAMPLE_1 | changes)
            return route.distance, route.from_base

        assert answer() == (314, True)
        assert answer(position=100) == (353, True)
        assert answer(occupied=[["e9", 39, 100]]) == (314, True)
        assert answer(occupied=[["e9", 38, 100]]) == (314, False)
        assert answer(arrive="head") == (1413, False)
        assert answer(length=100) == (274, False)

    def test_one_for_another_layout_is_refused(self, saved):
        with pytest.raises(RequestError, match="made for another layout"):
            Router(altered(demo(), "e2", length=100)).use_base(RouteBase.load(saved))

    @pytest.mark.parametrize(
        ("spoil", "message"),
        [
            (lambda text: text[:500], "cut off"),
            (lambda text: "[1]", "not a route base"),
            (lambda text: text.replace('"version":1', '"version":2'), "another version"),
            (lambda text: text.replace("120.0", "121.0", 1), "damaged"),
        ],
    )
    def test_a_spoilt_file_is_refused(self, saved, spoil, message):
        saved.write_text(spoil(saved.read_text()))
        with pytest.raises(FileError, match=message):
            RouteBase.load(saved)

    def test_it_replaces_a_base_but_no_other_file(self, saved):
        base = Router(demo()).build_base([20], [("e1", "e2")])
        base.save(saved)
        assert len(RouteBase.load(saved)) == 1
        saved.write_text("<railML/>")
        with pytest.raises(FileError, match="is not a route base"):
            base.save(saved)
        with pytest.raises(FileError, match="cannot write"):
            base.save(saved.parent / "missing" / "base.json")
        assert [path.read_text() for path in saved.parent.iterdir()] == ["<railML/>"]
