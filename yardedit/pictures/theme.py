"""The colours. Hues follow Okabe and Ito's colour-blind safe set, and none is ever the only cue."""

from dataclasses import dataclass

from yardedit.model import VehicleKind


@dataclass(frozen=True)
class Theme:
    paper: str
    panel: str
    rule: str
    grid: str
    ink: str
    muted: str
    pale: str
    faint: str
    accent: str
    on_accent: str
    alert: str
    legs: tuple[str, str]
    """Legs take these in turn, so the colour changes at each reversal."""
    reach: tuple[str, ...]
    """From near to far."""
    locomotive: str
    wagons: str
    train: str
    goals: tuple[str, ...]

    def vehicle(self, kind: VehicleKind) -> str:
        return {"locomotive": self.locomotive, "wagons": self.wagons}.get(kind, self.train)


LIGHT = Theme(
    paper="#ffffff",
    panel="#f3f4f6",
    rule="#d5d9df",
    grid="#c3c9d2",
    ink="#252d38",
    muted="#626d7c",
    pale="#939ca9",
    faint="#c9ced6",
    accent="#0a6fb5",
    on_accent="#ffffff",
    alert="#c2331b",
    legs=("#0a78c2", "#d96d00"),
    reach=("#63d1b4", "#9adfb6", "#c9e9ac", "#eeeaa8", "#f9e3c4"),
    locomotive="#9c4a86",
    wagons="#7a6a52",
    train="#0b7d62",
    goals=("#0a78c2", "#d55e00", "#00936b", "#6f55d8", "#b38600", "#d1396f"),
)

DARK = Theme(
    paper="#15191f",
    panel="#20252d",
    rule="#39414d",
    grid="#3f4854",
    ink="#dde3ea",
    muted="#97a2b1",
    pale="#6b7684",
    faint="#434c58",
    accent="#56b4e9",
    on_accent="#10151b",
    alert="#ff8a70",
    legs=("#56b4e9", "#f2a93b"),
    reach=("#12806a", "#2c6f55", "#456242", "#524f33", "#463a30"),
    locomotive="#e09cc8",
    wagons="#c9b695",
    train="#4fd1ae",
    goals=("#3ea5e0", "#f08a3c", "#2fbf96", "#9f8cf5", "#d9b81f", "#f2709c"),
)
