"""Tracing one number back through every step."""

from collections.abc import Mapping
from datetime import date, datetime
from pathlib import Path

from reservebook.api.arguments import DataLike, DateOrder, SpecLike, load, open_history
from reservebook.engine.trace.explanation import Explanation
from reservebook.engine.trace.target import find_target
from reservebook.engine.trace.tracing import trace
from reservebook.reports.explanation import FORMATS, write_explanation
from reservebook.reports.formats import format_of
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE


def explain(
    spec: SpecLike,
    service: str,
    data: DataLike,
    year: int | None = None,
    *,
    month: int | str | None = None,
    hour: int | str | None = None,
    day: int | str | date | None = None,
    at: str | datetime | None = None,
    parameters: Mapping[str, object] | None = None,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    date_order: DateOrder | None = None,
    out: str | Path | None = None,
    templates: str | Path | None = None,
) -> Explanation:
    """Trace a service, or any other rule, in one cell (`month` and `hour` ending) or at one time (`at`).

    `day` picks the period in a month that a provision splits; the default is the last. `out` also writes .html
    or .json. The result's `to_frame()` has a row for each step.
    """
    if out is not None:
        format_of(Path(out), FORMATS)
    loaded = load(spec, parameters)
    target = find_target(loaded, service, year, month, hour, day, at)
    explanation = trace(loaded, open_history(data, date_order), target, min_coverage=min_coverage)
    if out is not None:
        write_explanation(explanation, Path(out), templates)
    return explanation
