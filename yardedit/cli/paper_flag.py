"""The `--paper` flag, which takes its names in any case."""

import argparse

from yardedit.pictures.pages.paper import PAPERS


def add_paper_flag(parser: argparse.ArgumentParser, meaning: str, default: str | None = None) -> None:
    known = {name.casefold(): name for name in PAPERS}
    parser.add_argument(
        "--paper", type=lambda name: known.get(name.casefold(), name), choices=PAPERS, default=default, help=meaning
    )
