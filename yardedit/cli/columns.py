"""Tables for people, in aligned columns."""

from collections.abc import Iterator, Sequence


def table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """After a blank line, and without the columns that are empty."""
    columns = []
    for heading, *cells in zip(headings, *rows, strict=True):
        if any(cells):
            texts = [heading, *(" ".join(cell.split()) for cell in cells)]
            width = max(map(len, texts))
            columns.append(
                [text.rjust(width) if heading in ("Length", "Position") else text.ljust(width) for text in texts]
            )
    if columns:
        yield ""
        yield from ("  ".join(row).rstrip() for row in zip(*columns, strict=True))
