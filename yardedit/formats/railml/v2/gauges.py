"""The gauges along a railML 2 track."""

from collections import defaultdict
from itertools import pairwise

from yardedit.formats.railml.document import Document, gauge, word
from yardedit.formats.xml_input import Xml


def gauge_runs(document: Document, track: Xml, first: float, last: float) -> list[tuple[float, tuple[int, ...]]]:
    """From where on which gauges hold, beginning at `first`. Changes at one place make mixed gauge."""
    groups = document.attribute_groups(track)
    usual = {value for group in groups for xml in document.children(group, "gauge") if (value := gauge(xml))}
    up: defaultdict[float, set[int]] = defaultdict(set)
    down: defaultdict[float, set[int]] = defaultdict(set)
    for xml in document.below(track, "gaugeChange"):
        if (value := gauge(xml)) and (position := document.lenient_number(xml, "pos")) is not None:
            (down if word(xml, "dir") == "down" else up)[min(max(position, first), last)].add(value)
    places = sorted({first, last, *up, *down})
    runs: list[tuple[float, tuple[int, ...]]] = []
    for low, high in pairwise(places) if first < last else [(first, last)]:
        behind, ahead = [at for at in up if at <= low], [at for at in down if at >= high]
        gauges = tuple(sorted(up[max(behind)] if behind else down[min(ahead)] if ahead else usual))
        if not runs or gauges != runs[-1][1]:
            runs.append((low, gauges))
    return runs
