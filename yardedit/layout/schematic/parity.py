"""Yes-or-no choices that are tied to one another: the same, or opposite."""

from collections.abc import Hashable


class Parity:
    """A union-find whose members know whether they differ from their root. Earlier ties win over later ones.

    >>> choices = Parity()
    >>> choices.tie("a", "b", True), choices.tie("b", "c", True), choices.tie("a", "c", True)
    (True, True, False)
    """

    def __init__(self) -> None:
        self._parents: dict[Hashable, tuple[Hashable, bool]] = {}

    def find(self, choice: Hashable) -> tuple[Hashable, bool]:
        """The choice's root, and whether it differs from it."""
        path = []
        while (step := self._parents.get(choice)) is not None:
            path.append((choice, step[1]))
            choice = step[0]
        differs = False
        for member, from_parent in reversed(path):
            differs ^= from_parent
            self._parents[member] = (choice, differs)
        return choice, differs

    def tie(self, one: Hashable, other: Hashable, differ: bool) -> bool:
        """Tie two choices unless they are tied already. Returns whether they differ now."""
        (root, flipped), (other_root, other_flipped) = self.find(one), self.find(other)
        if root == other_root:
            return flipped != other_flipped
        self._parents[root] = (other_root, flipped ^ other_flipped ^ differ)
        return differ
