"""Where the icons, the schema and the sample yards are."""

from pathlib import Path


def _folder(name: str) -> Path:
    # A wheel holds these folders inside the package, a checkout beside it.
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parent / name


RESOURCES = _folder("resources")
SAMPLES = _folder("samples")
