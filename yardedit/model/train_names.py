"""What a coupled train is called until someone names it."""

from collections.abc import Sequence

from yardedit.model.elements import Part


def name_after(parts: Sequence[Part]) -> str:
    if len(parts) <= 3:
        return " + ".join(part.label for part in parts)
    return f"{parts[0].label} + {len(parts) - 2} more + {parts[-1].label}"
