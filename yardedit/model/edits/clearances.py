"""The yard's default clearance, and which track ends have a mark because of it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from yardedit.model import Change, Draft, EditError, Port, Yard
from yardedit.model.edits.lookup import require_number


def legs_of(yard: Yard, node_id: str) -> set[Port]:
    """The track ends that have another line beside them: all of a crossing's, and a switch's but for its trunk."""
    node = yard.nodes[node_id]
    if len(node.turns) < 2 or node.table_length is not None:
        return set()
    turns_at = Counter(port for pair in node.turns for port in pair)
    return {port for port, count in turns_at.items() if count < len(turns_at) - 1}


def is_unmarked(yard: Yard, node_id: str) -> bool:
    """Whether it is a switch or a crossing without any clearance mark."""
    legs = legs_of(yard, node_id)
    return bool(legs) and not any(yard.tracks[leg.track].clearance(leg.end) for leg in legs)


def lacks_marks(yard: Yard) -> bool:
    """Whether it has switches or crossings, but no clearance mark at all."""
    marked = any(track.begin_clearance or track.end_clearance for track in yard.tracks.values())
    return not marked and any(legs_of(yard, key) for key in yard.nodes)


def add_default_clearances(yard: Yard) -> Change:
    """Give the yard's default clearance to each switch and crossing that has no mark."""
    if not yard.properties.default_clearance:
        raise EditError("the yard's default clearance is 0 m; set it first")
    draft = Draft(yard)
    for node_id in yard.nodes:
        if is_unmarked(yard, node_id):
            _mark(draft, legs_of(yard, node_id), yard.properties.default_clearance)
    return draft.change()


def set_default_clearance(yard: Yard, metres: float) -> Change:
    """Marks that lie at the old default go along, unless they were measured on a map. 0 is for no marks."""
    require_number("the default clearance", metres)
    draft, old = Draft(yard), yard.properties.default_clearance
    draft.alter(yard.properties, default_clearance=metres)
    for node_id in yard.nodes:
        if not all(yard.tracks[port.track].geo for port in yard.ports(node_id)):
            _mark(draft, _marked_at(yard, legs_of(yard, node_id), old), metres)
    return draft.change()


@contextmanager
def keeping_marks(draft: Draft, *node_ids: str) -> Iterator[None]:
    """Round a step that gives nodes other turns: new legs get the default, and former ones lose their marks."""
    before = {leg for key in node_ids for leg in legs_of(draft, key)}
    yield
    for key in node_ids:
        if key in draft.nodes:
            legs = legs_of(draft, key)
            if legs - before:
                _mark(draft, _marked_at(draft, legs, 0.0), draft.properties.default_clearance)
            drop_former_marks(draft, key, before)


def drop_former_marks(draft: Draft, node_id: str, legs_before: set[Port]) -> None:
    """A typed or measured mark is lost only to a trunk, so that it outlasts a turn that is switched off and on."""
    former = legs_before.intersection(draft.ports(node_id)) - legs_of(draft, node_id)
    trunks = [port for port in former if len(draft.onward(port)) > 1]
    _mark(draft, [*trunks, *_marked_at(draft, former, draft.properties.default_clearance)], 0.0)


def _marked_at(yard: Yard, ports: Iterable[Port], metres: float) -> list[Port]:
    return [port for port in ports if yard.tracks[port.track].clearance(port.end) == metres]


def _mark(draft: Draft, ports: Iterable[Port], metres: float) -> None:
    for port in sorted(ports):
        if draft.tracks[port.track].clearance(port.end) != metres:
            draft.alter(draft.tracks[port.track], **{f"{port.end}_clearance": metres})
