"""The facts that most nodes and tracks leave unsaid, as plain values for other programs."""

from typing import Any

from yardedit.model.elements import Node, Track

_FACTS = {
    Node: ("code", "table_length", "barred", "through", "side", "branch_speed"),
    Track: ("code", "one_way", "gauges", "mileage"),
}


def stated_facts(item: Node | Track) -> dict[str, Any]:
    """
    >>> stated_facts(Track("t", "a", "b", 90, gauges=(1435,)))
    {'gauges': (1435,)}
    """
    values = {name: getattr(item, name) for name in _FACTS[type(item)]}
    return {name: sorted(value) if isinstance(value, frozenset) else value for name, value in values.items() if value}
