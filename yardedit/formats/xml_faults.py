"""What is wrong with broken XML, in our words. The parser's own speak of its functions and options."""

import re

from yardedit.formats import limits

_NAME = r"([^\s'\",]{1,60})"
_CAUSES = (
    (r"Excessive depth", limits.TOO_DEEP),
    (rf"Entity '{_NAME}' not defined", "&{0}; means nothing in XML; write the character itself, or &amp; for an &"),
    (r"EntityRef", "an & stands by itself; write it as &amp;"),
    (r"CharRef", "a character code such as &#228; is incomplete or not allowed; write a plain & as &amp;"),
    (r"Unescaped '<'", "a value holds a <, or lacks its closing quotation mark; write a < as &lt;"),
    (rf"tag mismatch: {_NAME} line (\d+) and {_NAME}", "<{0}> of line {1} is closed by </{2}>"),
    (rf"Attribute {_NAME}.* redefined", "the attribute {0} is given twice"),
    (rf"Namespace prefix {_NAME}", "the prefix {0}: is used, but no xmlns:{0} declares it"),
    (r"^xmlns|namespace", "a namespace is declared wrongly"),
    (rf"mandates value for attribute {_NAME}", '{0} has no value; write {0}="…", and a " within a value as &quot;'),
    (r"AttValue", "a value must stand between straight quotation marks"),
    (r"attributes construct|attribute name", 'a blank or a > is missing after a value; write a " within one as &quot;'),
    (r"invalid element name", "a < stands by itself; write it as &lt;"),
    (r"Extra content", "more follows after the end of the outermost element"),
    (r"Double hyphen|Comment", "a comment holds -- or is never closed"),
    (r"declaration allowed only|XML or text declaration", "<?xml …?> may only stand at the very beginning"),
    (r"invalid char|Char 0x|Char value|out of allowed range", "it holds a control character"),
    (r"UTF-8|encoding", "it holds bytes that are no text; save the file as UTF-8"),
    (r"too long|too big|limit exceeded|HUGE", "a name or a text is too long"),
    (r"expected '>'|end of Start Tag", "a tag lacks its closing >"),
)


def cause(parser_message: str) -> str:
    """
    >>> cause("xmlParseEntityRef: no name")
    'the XML is broken: an & stands by itself; write it as &amp;'
    """
    for pattern, words in _CAUSES:
        if found := re.search(pattern, parser_message, re.IGNORECASE):
            return words if words is limits.TOO_DEEP else "the XML is broken: " + words.format(*found.groups())
    return "the XML is broken: a tag is not well formed"
