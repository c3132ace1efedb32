"""Columns of numbers against a rising first column."""

from dataclasses import dataclass

from reservebook.values.series import Floats


@dataclass(frozen=True, eq=False)
class Curve:
    """Read between its points by the `curve` step, or row by row by `look_up`."""

    columns: dict[str, Floats]

    @property
    def x(self) -> Floats:
        return next(iter(self.columns.values()))
