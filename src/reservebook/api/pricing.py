"""The forms in which the API takes prices."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from reservebook.api.loading import DataLike, HistoryOptions, open_history
from reservebook.errors import ReservebookError
from reservebook.history.store import History
from reservebook.spec.load import Spec

if TYPE_CHECKING:
    from reservebook.analysis.costs.prices import Prices

PricesLike: TypeAlias = "DataLike | Prices | None"


def open_prices(prices: PricesLike, spec: Spec, options: HistoryOptions) -> "Prices | None":
    """What --prices names, on the spec's clock, and cut off at --as-of. None if it names nothing."""
    if prices is None:
        return None
    from reservebook.analysis.costs.prices import Prices
    from reservebook.analysis.costs.read_prices import read_prices

    if isinstance(prices, Prices):
        return prices
    sources = prices if isinstance(prices, Sequence | History) and not isinstance(prices, str) else [prices]
    if not sources:
        return None
    as_of = options.data.as_of if isinstance(options.data, History) else None
    as_of = open_history(History([], as_of=as_of), as_of=options.as_of).as_of
    return read_prices(sources, spec.final.header.time_zone, options.date_order, as_of)


def refuse_to_overwrite(prices: PricesLike, out: Iterable[Path]) -> None:
    sources = prices if isinstance(prices, list | tuple) else [prices]
    files = {Path(source).expanduser().resolve() for source in sources if isinstance(source, str | Path)}
    if target := next((path for path in out if path.resolve() in files), None):
        raise ReservebookError(f"{target} holds the prices. Write the result to another file.")
