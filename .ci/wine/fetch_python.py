"""fetch_python.py FOLDER CACHE: unpacks conda-forge's CPython for Windows, with the licences of its parts."""

import asyncio
import json
import shutil
import sys
from pathlib import Path

import rattler


async def fetch(folder: Path, cache: Path) -> None:
    records = await rattler.solve(["conda-forge"], ["python=3.12"], platforms=["win-64", "noarch"])
    await rattler.install(records, folder, cache_dir=cache, platform=rattler.Platform("win-64"), show_progress=False)
    for file in (folder / "conda-meta").glob("*.json"):
        record = json.loads(file.read_text(encoding="utf-8"))
        if (licences := Path(record["extracted_package_dir"], "info", "licenses")).is_dir():
            shutil.copytree(licences, folder / "licences" / record["name"])


if __name__ == "__main__":
    asyncio.run(fetch(*map(Path, sys.argv[1:])))
