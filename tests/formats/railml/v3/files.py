"""Small railML 3 files, written in few words."""

from tests.yards import port
from yardedit.formats import from_bytes


def element(key, length=None, *, mileage=(), course=(), inside=""):
    places = [f'<linearCoordinate positioningSystemRef="line" measure="{measure}"/>' for measure in mileage]
    places += [f'<geometricCoordinate positioningSystemRef="geo" x="{x}" y="{y}"/>' for x, y in course]
    coordinates = "".join(
        f'<intrinsicCoordinate intrinsicCoord="{index / (len(places) - 1)}">{place}</intrinsicCoordinate>'
        for index, place in enumerate(places)
    )
    stated = "" if length is None else f' length="{length}"'
    inside += f"<associatedPositioningSystem>{coordinates}</associatedPositioningSystem>"
    return f'\n<netElement id="{key}"{stated}>{inside}</netElement>'


def relation(text):
    """Like 'a> b<' or 'a> b< None'. Its id is the two elements' ids."""
    one, other, navigability = (*text.split(), "Both")[:3]
    ends = f'positionOnA="{int(one[-1] == ">")}" positionOnB="{int(other[-1] == ">")}"'
    return (
        f'<netRelation id="{one[:-1]}{other[:-1]}" {ends} navigability="{navigability}">'
        f'<elementA ref="{one[:-1]}"/><elementB ref="{other[:-1]}"/></netRelation>'
    )


def at(text):
    track, end = port(text)
    return f'<spotLocation netElementRef="{track}" intrinsicCoord="{int(end == "end")}"/>'


def along(*members):
    """Each member is a net element's id, and perhaps more attributes after a blank."""
    parts = (member.partition(" ") for member in members)
    written = "".join(f'<associatedNetElement netElementRef="{key}" {more}/>' for key, _, more in parts)
    return f"<linearLocation>{written}</linearLocation>"


def visualization(**lines):
    projections = "".join(
        f'<linearElementProjection refersToElement="{key}">'
        + "".join(f'<coordinate x="{x}" y="{y}"/>' for x, y in line)
        + "</linearElementProjection>"
        for key, line in lines.items()
    )
    return f"<infrastructureVisualizations><visualization>{projections}</visualization></infrastructureVisualizations>"


def document(elements, relations="", equipment="", *, drawing="", levels="", crs="", units="m", version="3.1"):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
    <railML xmlns="https://www.railml.org/schemas/{version}" version="{version}"><common><positioning>
    <geometricPositioningSystems><geometricPositioningSystem id="geo" crsDefinition="{crs}"/>
    </geometricPositioningSystems><linearPositioningSystems><linearPositioningSystem id="line" units="{units}"/>
    </linearPositioningSystems></positioning></common><infrastructure><topology><netElements>{"".join(elements)}
    </netElements><netRelations>{"".join(map(relation, filter(None, relations.split(","))))}</netRelations>
    <networks><network>{levels}</network></networks></topology>
    <functionalInfrastructure>{equipment}</functionalInfrastructure>{drawing}</infrastructure></railML>"""


def read(*parts, **more):
    return from_bytes(document(*parts, **more).encode())
