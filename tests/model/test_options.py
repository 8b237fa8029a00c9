"""An option is declared once. These are the places that cannot follow from the declaration."""

import re
from pathlib import Path

from lxml import etree

from yardedit.model.options import MOVE_OPTIONS, OPTIONS
from yardedit.shipped import RESOURCES


def test_the_schema_of_a_move_has_every_option():
    schema = etree.parse(RESOURCES / "yardedit.xsd")
    names = schema.xpath("//*[@name='Move']//@name")
    assert {re.sub("_(.)", lambda found: found[1].upper(), key) for key in MOVE_OPTIONS} - set(names) == set()


def test_the_manual_has_every_option():
    page = (Path(__file__).parents[2] / "docs" / "routing.md").read_text(encoding="utf-8")
    table = page.split("## Request")[1].split("\n## ")[0]
    assert [key for key in OPTIONS if f"`{key}`" not in table] == []
