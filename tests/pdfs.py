"""Reads the PDFs that Qt writes, as far as tests need."""

import math
import re
import zlib

_OPERATORS = re.compile(rb"(?<!\S)(?:(q)|(Q)|((?:\S+ ){6})cm|/F\d+ (\S+) Tf)(?!\S)")


def page_sizes(pdf):
    """In points."""
    return [tuple(round(float(each)) for each in size) for size in re.findall(rb"/MediaBox \[0 0 (\S+) (\S+)\]", pdf)]


def text_sizes(pdf):
    """In points on the paper, one for each piece of text."""
    sizes = []
    for stream in re.findall(rb"\bstream\r?\n(.*?)endstream", pdf, re.DOTALL):
        try:
            content = zlib.decompressobj().decompress(stream)
        except zlib.error:
            continue
        scales = [1.0]
        for save, restore, matrix, size in _OPERATORS.findall(content) if b"\nBT\n" in content else ():
            if save:
                scales.append(scales[-1])
            elif restore:
                scales.pop()
            elif matrix:
                a, b, c, d, _, _ = map(float, matrix.split())
                scales[-1] *= math.sqrt(abs(a * d - b * c))
            else:
                sizes.append(float(size) * scales[-1])
    return sizes
