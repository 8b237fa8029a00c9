"""The bound on the hard case. A long walk that never meets itself is NP-hard to find, so a search may have to stop."""

from typing import Final

from yardedit.routing.search.query import Query

MOST_STEPS: Final = 1_000_000
MORE_STEPS_A_PORT: Final = 100
_STEPS_BETWEEN_POLLS: Final = 2000


class Effort:
    """Counts steps and not seconds, so that equal input gives the equal answer on every machine."""

    def __init__(self, query: Query) -> None:
        self._query = query
        self._left = self._next_poll = MOST_STEPS + MORE_STEPS_A_PORT * len(query.network.track)

    @property
    def used_up(self) -> bool:
        return self._left < 0

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < self._next_poll:
            self._next_poll = self._left - _STEPS_BETWEEN_POLLS
            self._query.poll()
