import pytest

from yardedit.formats import limits, xml_input
from yardedit.model import FileError


@pytest.fixture(params=["whole", "as a stream"])
def read(request):
    if request.param == "whole":
        return xml_input.parse
    return lambda data: list(xml_input.stream(data, ["{*}way"]))


@pytest.mark.parametrize(
    ("inside", "advice"),
    [
        ('<a n="A & B"/>', "write it as &amp;"),
        ('<a n="A&B"/>', "write it as &amp;"),
        ("<a>R&D</a>", "write it as &amp;"),
        ('<a n="&uuml;"/>', "&uuml; means nothing"),
        ('<a n="&#1;"/>', "character code"),
        ('<a n="1 < 2"/>', "write a < as &lt;"),
        ("<a>1 < 2</a>", "write it as &lt;"),
        ('<a n="the "old" road"/>', "&quot;"),
        ("<a n=1/>", "straight quotation marks"),
        ("<a n=“1”/>", "straight quotation marks"),
        ("<a n/>", "n has no value"),
        ('<a n="1" n="2"/>', "n is given twice"),
        ("<x:a/>", "no xmlns:x declares it"),
        ('<a x:n="1"/>', "no xmlns:x declares it"),
        ("<a></b>", "<a> of line 2 is closed by </b>"),
        ("<a>\x01</a>", "control character"),
        ('<a n="\x01"/>', "control character"),
        ("<!-- a -- b -->", "a comment holds --"),
        ('<?xml version="1.0"?>', "only stand at the very beginning"),
        ("</osm><osm>", "more follows after the end"),
        ("<![CDATE[ ]]>", "the XML is broken"),
        ("<a>" * 101 + "</a>" * 101, "limit of 100 levels"),
        ("<a>" * 5000 + "</a>" * 5000, "limit of 100 levels"),
        ("<a " + " ".join(f'a{n}=""' for n in range(1001)) + "/>", "limit of 1,000 attributes"),
        (f'<a n="{"x" * 1_000_001}"/>', "longer than the limit of 1 MB"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_fault_is_told_in_our_words_with_its_line(read, inside, advice):
    with pytest.raises(FileError, match=r"\Aline 2: ") as refusal:
        read(f"<osm>\n{inside}\n</osm>".encode())
    assert advice in str(refusal.value)


def test_long_texts_and_comments_are_no_tags(read):
    many = ' a="b"' * 200_000
    assert len(read(f"<osm><!--{many}--><way>{many}</way></osm>".encode())) == 1


def test_attributes_are_counted_before_parsing(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ATTRIBUTES", 3)
    monkeypatch.setattr(limits, "MAX_STREAMED_ATTRIBUTES", 3)
    with pytest.raises(FileError, match="limit of 3 attributes"):
        read(b'<osm><way a="" b=""/><way a="" b=""/> & broken')


def test_a_stream_gives_each_child_whole_and_forgets_also_those_not_wanted():
    data = b"<osm>" + b"<other/>" * 200_000 + b"<way><nd/><nd/></way>" * 30_000 + b"</osm>"
    ways = xml_input.stream(data, ["{*}way"])
    assert len(next(ways).getparent()) < 40_000
    assert [len(way) for way in ways] == [2] * 29_999


def test_a_stream_holds_no_giant(monkeypatch):
    monkeypatch.setattr(limits, "MAX_STREAMED_OBJECT_BYTES", limits.MEGABYTE)
    with pytest.raises(FileError, match="one element is larger than the limit of 1 MB"):
        list(xml_input.stream(b"<osm><way>" + b"<nd/>" * 300_000 + b"</way></osm>", ["{*}way"]))
