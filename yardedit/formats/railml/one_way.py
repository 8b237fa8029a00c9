"""railML 3 has one-way turns, and no one-way track. A track that only one-way turns lead onto and off is one."""

from collections import defaultdict

from yardedit.formats.railml.survey import Survey
from yardedit.model import ENDS, Port, opposite


def recognise_tracks(survey: Survey) -> None:
    """The turns of such a track need no bar of their own."""
    if not survey.barred:
        return
    passages = {pair for turn in survey.turns for pair in (turn, turn[::-1])} - survey.barred
    uses: defaultdict[Port, set[str]] = defaultdict(set)
    for leaving, entering in passages:
        uses[leaving].add("out")
        uses[entering].add("in")
    exits = {
        Port(key, end)
        for key in survey.tracks
        for end in ENDS
        if uses[Port(key, end)] == {"out"} and uses[Port(key, opposite(end))] == {"in"}
    }
    for key, end in exits:
        survey.alter(key, one_way=end)
    survey.barred = {
        (leaving, entering)
        for leaving, entering in survey.barred
        if entering not in exits and Port(leaving.track, opposite(leaving.end)) not in exits
    }
