"""One-click jobs. Each gives steps that have been tried, or raises a `ShuntingError` that says why there are none.

`options` is a request whose keys for speed, cost, limits, obstacles and clearance go into every move.
"""

from yardedit.shunting.jobs.fetching import fetch
from yardedit.shunting.jobs.running_round import run_round
from yardedit.shunting.jobs.turning import turn

__all__ = ["fetch", "run_round", "turn"]
