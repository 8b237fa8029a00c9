"""The mileage along a railML 2 track: `absPos`, and the jumps of `mileageChange`."""

from collections.abc import Sequence
from itertools import pairwise
from math import copysign

from yardedit.formats.railml.document import Document, to_number, word
from yardedit.formats.railml.mileposts import reaching
from yardedit.formats.xml_input import Xml
from yardedit.model.elements import Milepost


def posts_along(document: Document, track: Xml, landmarks: Sequence[tuple[float, Xml]]) -> list[Milepost]:
    """`landmarks` are its begin, switches and end, with their positions. Other elements fill in what they lack."""
    first, last = landmarks[0][0], landmarks[-1][0]
    stated = [Milepost(at, mileage) for at, xml in landmarks if (mileage := _value(xml, "absPos")) is not None]
    changes = [(at, xml) for xml in document.below(track, "mileageChange") if (at := _value(xml, "pos")) is not None]
    changes = sorted((change for change in changes if first <= change[0] <= last), key=lambda change: change[0])
    if not changes and len(stated) > 1 and (stated[0].position, stated[-1].position) == (first, last):
        return stated
    others = _other_posts(track, first, last)
    posts: list[Milepost] = []
    rise = 1.0
    for (low, opening), (high, closing) in pairwise([(first, None), *changes, (last, None)]):
        jumps = [at for at, xml in ((low, opening), (high, closing)) if xml is not None]
        run = [post for post in stated if low <= post.position <= high and post.position not in jumps]
        if opening is not None:
            rise = {"raising": 1.0, "falling": -1.0}.get(word(opening, "absDir"), rise)
            run[:0] = _post(low, opening, "absPos")
        if closing is not None:
            run += _post(high, closing, "absPosIn")
        spare = [post for post in others if low <= post.position <= high and post.position not in jumps]
        if known := sorted(run if len({post.position for post in run}) > 1 else run + spare):
            if known[0].position < known[-1].position:
                rise = copysign(1.0, known[-1].mileage - known[0].mileage)
            posts += reaching(run or known[:1], low, high, rise)
    return posts


def _value(xml: Xml, attribute: str) -> float | None:
    text = xml.get(attribute)
    return None if text is None else to_number(text)


def _post(position: float, xml: Xml, attribute: str) -> list[Milepost]:
    mileage = _value(xml, attribute)
    return [] if mileage is None else [Milepost(position, mileage)]


def _other_posts(track: Xml, first: float, last: float) -> list[Milepost]:
    placed = ((_value(xml, "pos"), xml) for xml in track.iterfind(".//*[@absPos]"))
    return [post for at, xml in placed if at is not None and first <= at <= last for post in _post(at, xml, "absPos")]
