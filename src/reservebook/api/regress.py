"""Comparing results with a committed baseline."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from reservebook.analysis.regression.checking import Checker, Regression, Verdict, baseline_path, names_a_file, near
from reservebook.analysis.regression.comparison import Tolerance
from reservebook.api.arguments import DataLike, DateOrder, SpecLike, load, open_history
from reservebook.errors import ReservebookError
from reservebook.files.output import write_whole
from reservebook.reports.formats import format_of
from reservebook.reports.regression import junit_xml, moves_csv
from reservebook.spec.catalog import shipped_ids
from reservebook.spec.load import Spec
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE

FORMATS = ("csv",)


def regress(
    specs: SpecLike | Sequence[SpecLike] | None = None,
    data: "DataLike | None" = None,
    year: int | None = None,
    *,
    update: bool = False,
    tolerance: float | str = 0,
    baseline: str | Path | None = None,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    date_order: DateOrder | None = None,
    junit: str | Path | None = None,
    out: str | Path | None = None,
    progress: Callable[[Verdict], object] | None = None,
) -> Regression:
    """Run specs, by default every shipped one, and compare each with its baseline. `update` accepts the results.

    Without `data`, each runs on the synthetic sample. `tolerance` is MW, or a share such as "0.5%". `baseline` is
    a .json file or a folder, in place of the file beside the spec. A spec that cannot be compared gets a verdict
    that says why, and does not stop the others. `progress` is given each verdict as it is reached.
    """
    if out is not None:
        format_of(Path(out), FORMATS)
    if junit is not None:
        format_of(Path(junit), ("xml",))
    named = shipped_ids() if specs is None else [specs] if isinstance(specs, str | Path | Spec) else list(specs)
    chosen = None if baseline is None else Path(baseline)
    if not named:
        raise ReservebookError("No spec was given. Leave `specs` out for every shipped one.")
    if chosen and names_a_file(chosen) and len(named) > 1:
        raise ReservebookError(f"{chosen} can hold the baseline of one spec only. Give --baseline a folder.")
    allowed = Tolerance.parse(tolerance)
    checker = Checker(None if data is None else open_history(data, date_order), year, min_coverage, allowed, update)
    verdicts = []
    for verdict in _verdicts(named, chosen, checker):
        verdicts.append(verdict)
        if progress:
            progress(verdict)
    regression = Regression(tuple(verdicts), allowed)
    if junit is not None:
        write_whole(Path(junit), junit_xml(regression))
    if out is not None:
        write_whole(Path(out), moves_csv(regression))
    return regression


def _verdicts(named: Sequence[SpecLike], chosen: Path | None, checker: Checker) -> Iterator[Verdict]:
    by_baseline: dict[Path, Spec] = {}
    for reference in named:
        try:
            spec = load(reference)
        except ReservebookError as error:
            yield Verdict(str(reference), "error", problem=str(error))
            continue
        path = baseline_path(spec, chosen)
        if (other := by_baseline.setdefault(path, spec)).fingerprint != spec.fingerprint:
            problem = f"It would share {near(path)} with {near(other.path)}. Give each spec an id of its own."
            yield Verdict(spec.label, "error", path, problem=problem)
    # Specs of one year share a sample history, and the results of the rules that they have in common.
    for path, spec in sorted(by_baseline.items(), key=lambda pair: pair[1].year):
        yield checker.check(spec, path)
