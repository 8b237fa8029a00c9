"""The one kind of change that a yard knows."""

from dataclasses import dataclass

from yardedit.model.elements import Element


@dataclass(frozen=True, slots=True)
class Change:
    """Elements to take out and elements to put in. An altered element is in both, old and new."""

    removed: tuple[Element, ...] = ()
    added: tuple[Element, ...] = ()

    def inverse(self) -> "Change":
        return Change(self.added, self.removed)

    def __bool__(self) -> bool:
        return bool(self.removed or self.added)
