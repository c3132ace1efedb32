"""Running many scenarios of a spec."""

import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from reservebook.analysis.sweep.cluster import connected
from reservebook.analysis.sweep.job import Job, Outcome
from reservebook.analysis.sweep.results import Sweep, describe_failures
from reservebook.analysis.sweep.scenario_files import read_scenarios, scenario_file
from reservebook.analysis.sweep.scenarios import Scenario, Study, grid, require_few_enough
from reservebook.analysis.sweep.scheduling import outcomes_of
from reservebook.api.arguments import DataLike, DateOrder, SpecLike, load, open_history
from reservebook.errors import ReservebookError
from reservebook.reports.formats import format_of
from reservebook.reports.sweep import FORMATS, write_sweep
from reservebook.spec.load import Spec
from reservebook.steps.arguments import flatten
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE

if TYPE_CHECKING:
    import pandas as pd

ScenariosLike: TypeAlias = str | Path | Mapping[str, Mapping[str, object]]
_MOST_CAUSES = 10


def sweep(
    spec: SpecLike,
    data: DataLike,
    year: int | None = None,
    *,
    vary: Mapping[str, object] | None = None,
    scenarios: ScenariosLike | None = None,
    services: str | Sequence[str] | None = None,
    parameters: Mapping[str, object] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    date_order: DateOrder | None = None,
    out: str | Path | None = None,
    templates: str | Path | None = None,
    on_progress: Callable[[int, int], None] | None = None,
) -> "pd.DataFrame":
    """Run a grid of parameter values, or named scenarios, reusing every rule that a change does not touch.

    Args:
        vary: Each parameter's values, such as {"look_ahead": ["1 h", "3 h"]}. Every combination is run.
        scenarios: In place of `vary`: a YAML or CSV file, a shipped file's name, or parameters by scenario name.
        parameters: Changes that all scenarios start from.
        workers: How many processes. By default as many of this machine's cores as the work is worth.
        scheduler: The address of a Dask scheduler, to use its workers instead. Needs the extra `cluster`.
        out: Also write .csv, .xlsx or .html.
        on_progress: Called with the number of scenarios finished, and their total.

    Returns:
        A row for each scenario: its name if it has one, the varied values, and each service's mean. A scenario
        that fails has no means, raises a warning, and is listed in `attrs["failures"]`. `attrs` also holds the
        fingerprints, notes and assumptions.
    """
    import pandas as pd

    loaded, target = load(spec, parameters), None if out is None else Path(out)
    study = study_of(loaded, vary, scenarios, target)
    names = (services,) if isinstance(services, str) else tuple(services or ())
    job = Job(loaded, open_history(data, date_order), year, names, min_coverage)
    result = run_sweep(job, study, workers, scheduler, on_progress)
    if target:
        write_sweep(result, target, None if templates is None else Path(templates))
    if result.failures:
        count = f"{len(result.failures):,} of {len(result.outcomes):,} scenarios failed."
        warnings.warn("\n".join([count, *failure_messages(result)]), stacklevel=2)
    frame = pd.DataFrame(result.rows(), columns=result.header)
    for name, values in result.varied.items():
        if all(re.fullmatch(r"-?\d+(\.\d+)?", value) for value in values):
            frame[name] = pd.to_numeric(frame[name])
    frame.attrs.update(result.about())
    return frame


def study_of(spec: Spec, vary: Mapping[str, object] | None, scenarios: ScenariosLike | None, out: Path | None) -> Study:
    """The scenarios asked for, once it is clear that their result can be written to `out`."""
    if out:
        format_of(out, FORMATS)
    if vary and not scenarios:
        return grid(spec, vary)
    if vary or not scenarios:
        raise ReservebookError("Give either --vary NAME=V1,V2 or --scenarios FILE" + (", not both." if vary else "."))
    if isinstance(scenarios, Mapping):
        require_few_enough(len(scenarios))
        texts = {str(name): {key: flatten(value) for key, value in own.items()} for name, own in scenarios.items()}
        return Study(tuple(Scenario(values, name) for name, values in texts.items()))
    path = scenario_file(scenarios)
    if out and out.exists() and out.samefile(path):
        raise ReservebookError(f"{out} is the scenario file. Write the result to another.")
    return read_scenarios(path, spec)


def run_sweep(
    job: Job, study: Study, workers: int | None, scheduler: str | None, on_progress: Callable[[int, int], None] | None
) -> Sweep:
    """Run every scenario. If none succeeds, that is an error."""
    if workers is not None and (workers < 1 or scheduler is not None):
        raise ReservebookError("--workers takes 1 or more processes on this machine, and cannot go with --scheduler.")
    found: dict[int, Outcome] = {}
    with (
        nullcontext() if scheduler is None else connected(scheduler) as cluster,
        closing(outcomes_of(job, study.scenarios, workers, cluster)) as outcomes,
    ):
        for position, outcome in outcomes:
            found[position] = outcome
            if on_progress:
                on_progress(len(found), len(study.scenarios))
    result = Sweep(job.spec, study, tuple(found[position] for position in sorted(found)))
    if not result.successes:
        raise ReservebookError("\n".join(["No scenario could run.", *failure_messages(result)]))
    return result


def failure_messages(result: Sweep) -> list[str]:
    messages = describe_failures(result.failures)
    hidden = len(messages) - _MOST_CAUSES
    return messages[:_MOST_CAUSES] + ([f"... and {hidden:,} more causes."] if hidden > 0 else [])
