"""railML 2 looks at a branch towards its track's end, but many programs look from the switch's tip.

The circuits in the layout tell which a file does: only one reading lets them lie flat.
"""

from collections.abc import Sequence

from yardedit.formats.railml.survey import Survey
from yardedit.model import Port
from yardedit.model.elements import far_end

Hand = tuple[Port, Port, Port]
"""Trunk, left branch and right branch."""


def seen_from_the_tip(survey: Survey, stated: Sequence[tuple[bool, Hand]], *, ours: bool) -> list[Hand]:
    """`stated` has each hand in the file's words, and whether its branch is outgoing. We write by the book."""
    literal = [hand for _, hand in stated]
    by_the_book = [(t, left, right) if outgoing else (t, right, left) for outgoing, (t, left, right) in stated]
    return by_the_book if ours else max(by_the_book, literal, key=lambda hands: _flat_areas(survey, hands))


def _flat_areas(survey: Survey, hands: Sequence[Hand]) -> int:
    """Walk round each area between tracks. A flat one has two more pointed corners than dead ends jutting into it.

    A junction whose sides are not known is taken apart, which leaves a dead end on each leg.
    """
    beside = {
        one: other for pair in survey.turns for one, other in (pair, pair[::-1]) if len(survey.junction(one)) == 2
    }
    corners = set()
    for trunk, left, right in hands:
        if sorted(survey.junction(trunk)) == sorted((trunk, left, right)):
            beside |= {trunk: left, left: right, right: trunk}
            corners.add(left)
    flat, seen = 0, set()
    for port in beside:
        balance = 0
        while port not in seen:
            seen.add(port)
            balance += (port in corners) - (port not in beside)
            port = far_end(beside.get(port, port))
        flat += balance == 2
    return flat
