"""The forms in which the API takes a spec and a history."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

from reservebook.spec.load import Spec, load_spec

if TYPE_CHECKING:
    import pandas as pd

    from reservebook.history.store import History

SpecLike: TypeAlias = str | Path | Spec
DataLike: TypeAlias = "str | Path | pd.DataFrame | Sequence[str | Path | pd.DataFrame] | History"
DateOrder: TypeAlias = Literal["mdy", "dmy"]


def load(spec: SpecLike, parameters: Mapping[str, object] | None = None) -> Spec:
    """Load and check a spec by id or path, with an optional @DATE, and change any parameters given."""
    return (spec if isinstance(spec, Spec) else load_spec(spec)).with_parameters(parameters or {})


def open_history(data: DataLike, date_order: DateOrder | None = None) -> "History":
    """A history from a folder, files or DataFrames. Pass it to several calls, and its files are read once."""
    from reservebook.history.store import History

    if isinstance(data, History):
        return data
    sources = data if isinstance(data, Sequence) and not isinstance(data, str) else [data]
    return History(sources, date_order=date_order)
