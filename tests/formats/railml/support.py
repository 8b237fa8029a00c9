"""What the railML tests share."""

import importlib.util
from functools import cache

import networkx as nx
from lxml import etree

from tests.shared import shared
from yardedit.model import ENDS, Port, opposite
from yardedit.shipped import RESOURCES

TOPICS = ("read", "guessed", "left out", "warning")


@cache
def _validator():
    spec = importlib.util.spec_from_file_location("validate", shared("railml/validate.py"))
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def schema_errors(path, *, plain=False, skip_foreign=False):
    """By the official schemas, which do not check that references lead anywhere; so that is checked too."""
    errors = _validator().errors(path, [] if plain else [RESOURCES / "yardedit.xsd"], skip_foreign)
    railml = [each for each in etree.parse(path).iter("{*}*") if "railml.org" in each.tag]
    ids = [each.get("id") for each in railml if each.get("id")]
    references = {v for each in railml for k, v in each.items() if k in ("ref", "refersToElement") or k.endswith("Ref")}
    references -= {each.get("externalIconRef") for each in railml}
    return errors + sorted(references.difference(ids)) + ["an id is used twice"] * (len(set(ids)) < len(ids))


def findings(report, topic):
    return {finding.text: finding for finding in report.about(topic)}


def finding(report, topic, words):
    (found,) = (each for each in report.about(topic) if words in each.text)
    return found


def turns(yard):
    """As text: 'a> b<' is a turn from the end of a to the begin of b."""
    pairs = (pair for node in yard.nodes.values() for pair in node.turns)
    return {" ".join(port.track + "<>"[port.end == "end"] for port in pair) for pair in pairs}


def figures(yard):
    """Metres, ends, the pairs of ends that a train can run between without reversing, and their metres."""
    ports = [Port(track, end) for track in yard.tracks for end in ENDS]
    runs = nx.DiGraph()
    for port in ports:
        far = Port(port.track, opposite(port.end))
        runs.add_edge(("in", port), ("out", far), weight=yard.tracks[port.track].length)
        runs.add_edges_from(((("out", far), ("in", onward)) for onward in yard.onward(far)), weight=0)
    ends = [port for port in ports if not yard.onward(port)]
    pairs = []
    for one in ends:
        reached = nx.single_source_dijkstra_path_length(runs, ("in", one))
        pairs += [reached["out", other] for other in ends if one < other and ("out", other) in reached]
    return round(sum(track.length for track in yard.tracks.values()), 3), len(ends), len(pairs), round(sum(pairs), 3)
