"""A railway yard editor, and a library that finds the shortest walk a train can really make."""

from yardedit.model import Yard, YardError

__all__ = ["Yard", "YardError"]
