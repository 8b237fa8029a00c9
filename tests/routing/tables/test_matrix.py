from tests.routing.layouts import headshunt
from yardedit.model import Port, Vehicle
from yardedit.routing import Router


def test_the_matrix_counts_vehicles_only_when_asked_and_reports_progress():
    router, done = Router(headshunt(100, more=[Vehicle("W", "b", 190, 10)])), []
    assert router.matrix(50, progress=done.append).distances == [[None, 100, 50], [100, None, 50], [50, 50, None]]
    assert (done == sorted(done), done[-1]) == (True, 1)
    ends = [Port("a", "end"), Port("h0", "begin")]
    assert router.matrix(50, empty=False) == (ends, ends, [[None, 50], [50, None]])
