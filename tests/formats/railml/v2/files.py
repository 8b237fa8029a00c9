"""Small railML 2 files, written in few words."""

from yardedit.formats import from_bytes


def link(name, **more):
    """A connection. `link("a")` and `link("A")` refer to each other."""
    attributes = "".join(f' {key}="{value}"' for key, value in more.items())
    return f'<connection id="{name}" ref="{name.swapcase()}"{attributes}/>'


def outgoing(name, **more):
    return link(name, orientation="outgoing", **more)


def incoming(name, **more):
    return link(name, orientation="incoming", **more)


def switch(key, position, *branches):
    return f'<switch id="{key}" pos="{position}">{"".join(branches)}</switch>'


def crossing(key, position, kind, *branches):
    return f'<crossing id="{key}" pos="{position}" type="{kind}">{"".join(branches)}</crossing>'


def track(key, length, *junctions, begin="", end="", start=0, attributes="", inside=""):
    return f"""
    <track id="{key}" {attributes}><trackTopology>
      <trackBegin id="{key}_b" pos="{start}">{begin}</trackBegin>
      <trackEnd id="{key}_e" pos="{start + length}">{end}</trackEnd>
      <connections>{"".join(junctions)}</connections>
    </trackTopology>{inside}</track>"""


def document(*tracks, before="", after=""):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
    <railml xmlns="http://www.railml.org/schemas/2013" version="2.2">
    <infrastructure id="i">{before}<tracks>{"".join(tracks)}</tracks></infrastructure>{after}</railml>"""


def read(*tracks, **more):
    return from_bytes(document(*tracks, **more).encode())
