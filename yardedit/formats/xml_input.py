"""XML from anywhere, parsed safely: in any encoding, with no entity expanded and nothing fetched.

Errors are `FileError`s that name the line; `open_file` puts the file's name in front.
"""

import codecs
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from lxml import etree

from yardedit.formats import limits, xml_faults
from yardedit.formats.report import Progress, Report, no_progress
from yardedit.model import FileError

Xml: TypeAlias = etree._Element

_CHUNK = 1 << 18
_SAFELY: dict[str, Any] = {
    "encoding": "utf-8",
    "resolve_entities": False,
    "no_network": True,
    "load_dtd": False,
    "remove_pis": True,
    "collect_ids": False,
    "huge_tree": True,  # Our own limits hold in place of libxml2's.
}
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_DECLARATION = re.compile(rb"\s*<\?xml\s[^>]*\?>")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
_PROLOG = re.compile(rb"(?:\s+|<!--.*?-->|<\?.*?\?>)*+", re.DOTALL)
_FIRST_TAG = re.compile(rb"<(?:!DOCTYPE\s+)?(?:[^\s<>/:]+:)?([^\s<>/\[]+)")
_LONG_MARKUP = re.compile(rb"<[^<]{%d,}" % (4 * limits.MAX_ATTRIBUTES_OF_ONE))
_TAG = re.compile(rb"""<[^<>!?](?:[^>"']++|"[^"]*+"|'[^']*+')*+""")
_VALUE = re.compile(rb"""'[^']*+'|"[^"]*+\"""")
_TOO_DEEP = "/*" * (limits.MAX_DEPTH + 1)


def as_utf8(data: bytes, report: Report | None = None) -> bytes:
    """Text in any encoding as UTF-8 with no byte-order mark. Serves JSON too."""
    for encoding in _WIDE_ENCODINGS:
        if data.startswith(tuple(first.encode(encoding) for first in "\ufeff<{ \t\r\n")):
            return data.decode(encoding, errors="replace").lstrip("\ufeff").encode()
    while data.startswith(codecs.BOM_UTF8):
        data = data.removeprefix(codecs.BOM_UTF8)
    # Editors re-save in UTF-8 and leave the declaration as it was; no other text is valid UTF-8 by chance.
    if _is_utf8(data):
        return data
    return _from_code_page(data, report)


def _is_utf8(data: bytes) -> bool:
    """A character that is cut off at the very end does not count against it."""
    try:
        return data.isascii() or bool(codecs.getincrementaldecoder("utf-8")().decode(data))
    except UnicodeDecodeError:
        return False


def _from_code_page(data: bytes, report: Report | None) -> bytes:
    found = _DECLARED_ENCODING.match(data)
    declared = found[1].decode() if found else "utf-8"
    try:
        encoding = codecs.lookup(declared).name
        if encoding.startswith(("utf", "ascii")):
            if report is not None:
                report.add("guessed", "the text is not UTF-8 and was read as Western European (Windows-1252)", count=0)
            encoding = "cp1252"
        # What Windows programs call Latin-1 is its superset, with the euro sign and dashes.
        return data.decode("cp1252" if encoding == "iso8859-1" else encoding, errors="replace").encode()
    except (LookupError, UnicodeError):
        raise FileError(f"line 1: the encoding {declared} is not known; save the file as UTF-8") from None


def root_name(utf8: bytes) -> str | None:
    """The name of the outermost element, without parsing the file; None where this is no XML.

    >>> root_name(b'<?xml version="1.0"?><!-- <b> --><r:railML/>'), root_name(b"a,b")
    ('railML', None)
    """
    found = _FIRST_TAG.match(utf8, _prolog_length(utf8))
    return found[1][:60].decode(errors="replace") if found else None


def parse(data: bytes, progress: Progress = no_progress, report: Report | None = None) -> Xml:
    """The whole document's root. Comments are dropped."""
    parser = etree.XMLParser(remove_comments=True, remove_blank_text=True, **_SAFELY)
    text = _prepared(data, report, streamed=False)
    with _plain_errors(text):
        for chunk in _chunks(text, progress):
            _feed(parser, chunk)
        root: Xml = parser.close()
    _check_depth(root)
    return root


def stream(
    data: bytes, tags: Sequence[str], progress: Progress = no_progress, report: Report | None = None
) -> Iterator[Xml]:
    """The root's children with these tags (`{*}way` for any namespace), each forgotten soon after it is given."""
    text = _prepared(data, report, streamed=True)
    outermost = "{*}" + (root_name(text) or "*")
    parser = etree.XMLPullParser(events=("start",), tag=outermost, remove_comments=True, **_SAFELY)
    root, held = None, 0
    with _plain_errors(text):
        for chunk in _chunks(text, progress):
            _feed(parser, chunk)
            for _, element in parser.read_events():
                root = element.getroottree().getroot()
            held += len(chunk)
            if root is not None and len(root) > 1:
                _check_depth(root)
                unfinished, held = root[-1], 0
                yield from (child for child in root.iterchildren(*tags) if child is not unfinished)
                del root[:-1]
            if held > limits.MAX_STREAMED_OBJECT_BYTES:
                most = limits.MAX_STREAMED_OBJECT_BYTES // limits.MEGABYTE
                raise FileError(f"one element is larger than the limit of {most} MB")
        root = parser.close()
    _check_depth(root)
    yield from root.iterchildren(*tags)


def check_size(utf8: bytes, *, streamed: bool = False) -> None:
    """The limits that can be told without parsing. The counts are near enough for that."""
    limits.check_element_count(utf8.count(b"<") - utf8.count(b"</"))
    limits.check_attribute_count(utf8.count(b"="), streamed=streamed)
    for markup in _LONG_MARKUP.finditer(utf8):
        start = markup.start()
        if tag := _TAG.match(utf8, start, markup.end()):
            if tag.end() - start > limits.MAX_TAG_BYTES:
                excess = f"is longer than the limit of {limits.MAX_TAG_BYTES // limits.MEGABYTE} MB"
            elif len(_VALUE.findall(tag[0])) > limits.MAX_ATTRIBUTES_OF_ONE:
                excess = f"has more than the limit of {limits.MAX_ATTRIBUTES_OF_ONE:,} attributes"
            else:
                continue
            raise FileError(f"line {_line_at(utf8, start)}: a tag {excess}")


def _check_depth(root: Xml) -> None:
    for element in root.xpath(_TOO_DEEP + "[1]")[:1]:
        raise fault(element, limits.TOO_DEEP)


def _line_at(text: bytes, offset: int) -> int:
    return text.count(b"\n", 0, offset) + 1


def fault(element: Xml, cause: str) -> FileError:
    return FileError(f"line {element.sourceline}: {cause}")


def _prolog_length(text: bytes) -> int:
    found = _PROLOG.match(text)
    return found.end() if found else 0


def _prepared(data: bytes, report: Report | None, streamed: bool) -> bytes:
    text = as_utf8(data, report)
    if not text or text.isspace():
        raise FileError("the file is empty")
    check_size(text, streamed=streamed)
    # libxml2 expands entities in attributes whatever it is told, so they must not reach it.
    if text.startswith(b"<!DOCTYPE", _prolog_length(text)) and (at := text.find(b"<!ENTITY")) >= 0:
        line = _line_at(text, at)
        raise FileError(f"line {line}: the file declares XML entities, which are never expanded, for safety")
    if declaration := _DECLARATION.match(text):
        # The declaration has done its work. Without it, blanks in front do no harm, and lines keep their numbers.
        text = b"\n" * declaration[0].count(b"\n") + text[declaration.end() :]
    return text.rstrip(b"\0\x1a")


def _chunks(text: bytes, progress: Progress) -> Iterator[bytes]:
    for start in range(0, len(text), _CHUNK):
        progress(start / len(text), "Reading the file")
        yield text[start : start + _CHUNK]


def _feed(parser: "etree.XMLParser | etree.XMLPullParser", chunk: bytes) -> None:
    parser.feed(chunk)
    # lxml does not raise at an unknown entity, but silently starts a new document.
    for entry in parser.feed_error_log.filter_from_fatals():
        raise FileError(f"line {entry.line}: {xml_faults.cause(entry.message)}")


@contextmanager
def _plain_errors(text: bytes) -> Iterator[None]:
    try:
        yield
    except etree.XMLSyntaxError as error:
        root = re.escape((root_name(text) or "").encode())
        cause = xml_faults.cause(error.msg)
        if cause != limits.TOO_DEEP and not re.search(rb"</(?:[^\s<>:]+:)?" + root + rb"\s*>", text):
            line = text.rstrip().count(b"\n") + 1
            raise FileError(f"line {line}: the file is cut off; it ends in the middle of its XML") from None
        raise FileError(f"line {error.lineno}: {cause}") from None
