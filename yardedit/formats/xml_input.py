"""XML from anywhere, parsed safely: in any encoding, with no entity expanded and nothing fetched.

Errors are `FileError`s that name the line; `open_file` puts the file's name in front.
"""

import codecs
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from lxml import etree

from yardedit.formats import limits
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
    text = _prepared(data, report)
    with _plain_errors(text):
        for chunk in _chunks(text, progress):
            _feed(parser, chunk)
        root: Xml = parser.close()
    return root


def stream(
    data: bytes, tags: Sequence[str], progress: Progress = no_progress, report: Report | None = None
) -> Iterator[Xml]:
    """The root's children with these tags (`{*}way` for any namespace), each forgotten soon after it is given."""
    parser = etree.XMLPullParser(events=("end",), tag=tags, remove_comments=True, **_SAFELY)
    text = _prepared(data, report)
    with _plain_errors(text):
        for chunk in _chunks(text, progress):
            _feed(parser, chunk)
            element = None
            for _, element in parser.read_events():
                yield element
            if element is not None and (parent := element.getparent()) is not None:
                del parent[: parent.index(element)]
        parser.close()
        yield from (element for _, element in parser.read_events())


def element_count(utf8: bytes) -> int:
    """Near enough for a limit, and known without parsing."""
    return utf8.count(b"<") - utf8.count(b"</")


def fault(element: Xml, cause: str) -> FileError:
    return FileError(f"line {element.sourceline}: {cause}")


def _prolog_length(text: bytes) -> int:
    found = _PROLOG.match(text)
    return found.end() if found else 0


def _prepared(data: bytes, report: Report | None) -> bytes:
    text = as_utf8(data, report)
    if not text or text.isspace():
        raise FileError("the file is empty")
    limits.check_element_count(element_count(text))
    # libxml2 expands entities in attributes whatever it is told, so they must not reach it.
    if text.startswith(b"<!DOCTYPE", _prolog_length(text)) and (at := text.find(b"<!ENTITY")) >= 0:
        line = text.count(b"\n", 0, at) + 1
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
        raise FileError(f"line {entry.line}: the XML is broken: {entry.message.strip()[:200]}")


@contextmanager
def _plain_errors(text: bytes) -> Iterator[None]:
    try:
        yield
    except etree.XMLSyntaxError as error:
        root = re.escape((root_name(text) or "").encode())
        if not re.search(rb"</(?:[^\s<>:]+:)?" + root + rb"\s*>", text):
            line = text.rstrip().count(b"\n") + 1
            raise FileError(f"line {line}: the file is cut off; it ends in the middle of its XML") from None
        cause = " ".join(re.sub(r", line \d+, column \d+$", "", error.msg).split())
        raise FileError(f"line {error.lineno}: the XML is broken: {cause[:200]}") from None
