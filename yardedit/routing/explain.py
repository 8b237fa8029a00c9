"""Why there is no route."""

from yardedit.routing.finder import Finder
from yardedit.routing.query import Query
from yardedit.routing.route import Diagnosis


def explain(finder: Finder, query: Query) -> Diagnosis:
    if not query.exits:
        return Diagnosis("the mover cannot leave its track", (query.network.track[query.request.start].id,))
    return Diagnosis("no walk obeys the rules" if query.goals else "the finish has no room for the mover")
