"""The argument that chooses days by their type, as in 'Mon-Fri except holidays'."""

import re
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from reservebook.steps.arguments import Argument, Rename, Setting
from reservebook.steps.scope import Scope
from reservebook.values.series import Bools, Ints
from reservebook.values.spans import listing

if TYPE_CHECKING:
    from reservebook.values.day_types import DayType


class _Part(Setting["DayType"]):
    @classmethod
    def parse(cls, text: str) -> "DayType":
        from reservebook.values.day_types import DayType

        return DayType.parse(text)


class Days(Argument):
    """Kinds of day, less any that follow the word 'except'. Each is written out, or is a parameter."""

    json_types: ClassVar[list[str]] = ["string", "array"]

    def __init__(self, source: object) -> None:
        super().__init__(source)
        if ":" in self.text:
            raise ValueError("Put holidays in a parameter, where they have a source, and give its name here.")
        chosen, *excepted = re.split(r",?\s*\bexcept\b", self.text)
        self.chosen, self.excepted = (
            [_Part(part) for text in texts for part in re.split(r",|\band\b", text) if part.strip()]
            for texts in ([chosen], excepted)
        )
        if not (self.excepted if excepted else self.chosen):
            raise ValueError("The days are missing. Write them as in 'Mon-Fri except holidays'.")
        for part in (*self.chosen, *self.excepted):
            part.source = source

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for part in (*self.chosen, *self.excepted) for name in part.names)

    def meaning(self, rename: Rename) -> str:
        return str([sorted(part.meaning(rename) for part in parts) for parts in (self.chosen, self.excepted)])

    def holds(self, days: Ints, scope: Scope) -> Bools:
        """For each day, counted from 1970-01-01, whether it is chosen."""
        found = np.full(len(days), not self.chosen)
        for part in self.chosen:
            found |= scope.setting(part).holds(days)
        for part in self.excepted:
            found &= ~scope.setting(part).holds(days)
        return found

    def say(self, scope: Scope) -> str:
        """In words. This reads each parameter, so it also checks them."""
        chosen, excepted = (
            listing([f"{scope.labels[p.parameter]} ({scope.say(p)})" if p.parameter else scope.say(p) for p in parts])
            for parts in (self.chosen, self.excepted)
        )
        return (chosen or "all days") + (f" except {excepted}" if excepted else "")
