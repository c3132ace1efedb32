"""A list whose items are worked out only if something asks for them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

Item = TypeVar("Item")


class OnDemand(Sequence[Item]):
    def __init__(self) -> None:
        self._makers: list[Callable[[], Item]] = []
        self._made: dict[int, Item] = {}

    def add(self, make: Callable[..., Item], *arguments: object) -> None:
        """Add the item that `make(*arguments)` gives."""
        self._makers.append(partial(make, *arguments))

    def __len__(self) -> int:
        return len(self._makers)

    def __getitem__(self, index: Any) -> Any:
        at = range(len(self))[index]
        if isinstance(at, range):
            return [self[each] for each in at]
        if at not in self._made:
            self._made[at] = self._makers[at]()
        return self._made[at]
