"""Finding what an edit is about, and saying so where it is not there."""

import math
from typing import TypeVar

from yardedit.model import EditError, Item, Yard

_I = TypeVar("_I", bound=Item)


def find(yard: Yard, item_id: str, kind: type[_I]) -> _I:
    item = yard.get(item_id)
    if not isinstance(item, kind):
        raise EditError(f"there is no {kind.__name__.lower()} {item_id}")
    return item


def find_any(yard: Yard, item_id: str) -> Item:
    if (item := yard.get(item_id)) is None:
        raise EditError(f"there is nothing with the id {item_id}")
    return item


def require_number(what: str, value: float) -> None:
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise EditError(f"{what} must be a number, not {value!r}")


def require_positive(what: str, value: float) -> None:
    require_number(what, value)
    if value <= 0:
        raise EditError(f"{what} must be more than 0")
