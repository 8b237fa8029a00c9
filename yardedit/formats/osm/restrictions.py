"""Turn restrictions, as the passages between a node's legs that they forbid."""

from collections.abc import Collection, Sequence
from itertools import product

from yardedit.formats.osm.extract import RESTRICTION_KEYS, Extract, Relation, node_id
from yardedit.formats.osm.junctions import Leg, Passage, passable
from yardedit.formats.report import Report

_UNUSABLE = "turn restrictions that are not obeyed, as they do not name one turn at one node"


class Restrictions:
    def __init__(self, extract: Extract, ways: Collection[int], report: Report) -> None:
        """Those that do not lead from one of `ways` to another are the roads' business."""
        self._extract, self._report = extract, report
        self.at: dict[str, list[Relation]] = {}
        for _, relation in sorted(extract.relations.items()):
            if not all(any(way in ways for way in relation.ids("way", role)) for role in ("from", "to")):
                continue
            if not (rule := _rule(relation)):
                if "restriction:conditional" in relation.tags:
                    report.add("left out", "turn restrictions that hold only at times")
            elif len(via := relation.ids("node", "via")) == 1 and rule.startswith(("no_", "only_")):
                self.at.setdefault(node_id(via[0]), []).append(relation)
            else:
                report.add("warning", _UNUSABLE)

    def forbidden(self, node: str, legs: Sequence[Leg]) -> set[Passage]:
        found: set[Passage] = set()
        for relation in self.at.get(node, ()):
            rule = _rule(relation)
            starts, stops = (self._legs_of(relation.ids("way", role), node, legs) for role in ("from", "to"))
            if rule == "no_u_turn" and starts == stops:
                continue  # setting back along the same track is no turn
            named = passable(list(product(starts, stops)))
            # A way that was not split at the node has two legs there, and either may be meant.
            is_vague = len(named) > 1 and starts != stops and rule not in ("no_entry", "no_exit")
            if is_vague or not starts or not stops:
                self._report.add("warning", _UNUSABLE, node)
                continue
            self._report.add("read", "turn restrictions")
            if rule.startswith("no_"):
                found.update(named)
            else:
                found.update(set(product([start for start, _ in named], legs)).difference(named))
        return found

    def _legs_of(self, ways: Sequence[int], node: str, legs: Sequence[Leg]) -> list[Leg]:
        """Also by the next node, as a leg that is mapped twice bears the id of only one of its ways."""
        courses = [self._extract.ways[way].nodes for way in ways if way in self._extract.ways]
        return [leg for leg in legs if leg.way in ways or any(node in each and leg.via in each for each in courses)]


def _rule(relation: Relation) -> str:
    excepted = {word.strip() for word in relation.tags.get("except", "").split(";")}
    if not excepted.isdisjoint(("train", "rail", "railway")):
        return ""
    return next(filter(None, map(relation.tags.get, RESTRICTION_KEYS)), "")
