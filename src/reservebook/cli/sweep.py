import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from reservebook.analysis.sweep.job import Job
from reservebook.analysis.sweep.results import Sweep
from reservebook.api.arguments import DateOrder, load, open_history
from reservebook.api.sweep import failure_messages, run_sweep, study_of
from reservebook.cli.options import (
    assignments,
    history_options,
    out_option,
    service_option,
    set_option,
    templates_option,
)
from reservebook.cli.terminal import print_aside, print_basis, print_notes, print_table, print_warnings
from reservebook.reports.sweep import FORMATS, write_sweep

_MOST_NOTES = 20


@click.command("sweep")
@click.argument("spec")
@history_options()
@click.option(
    "--vary",
    multiple=True,
    metavar="NAME=V1,V2",
    help="A parameter's values. Repeat it to run every combination. Where values hold commas, part them with ';'.",
)
@click.option("--scenarios", metavar="FILE", help="Scenarios in a YAML or CSV file, or a shipped file's name.")
@service_option
@set_option
@click.option(
    "--workers",
    type=click.IntRange(min=1),
    metavar="N",
    help="How many processes.  [default: as many cores as the work is worth]",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on a Dask cluster. Needs the extra 'cluster'.")
@out_option(FORMATS)
@templates_option
def command(
    spec: str,
    data: tuple[Path, ...],
    year: int | None,
    min_coverage: float,
    date_order: DateOrder | None,
    vary: tuple[str, ...],
    scenarios: str | None,
    services: tuple[str, ...],
    parameters: dict[str, str],
    workers: int | None,
    scheduler: str | None,
    out: Path | None,
    templates: Path | None,
) -> None:
    """Run many scenarios of a spec, and give each service's mean in each.

    A scenario that fails is reported, the others are written, and the exit code is 1.

    \b
    reservebook sweep ercot-2026 --data history --vary look_ahead=1h,3h,6h --vary day_credit=25%,50% --out sweep.csv
    reservebook sweep imm-base --data history --scenarios imm-table-1 --out table-1.html
    """
    loaded = load(spec, parameters)
    print_warnings(loaded.warnings)
    study = study_of(loaded, assignments(vary, "--vary"), scenarios, out)
    job = Job(loaded, open_history(data, date_order), year, services, min_coverage)
    with _progress(len(study.scenarios)) as advance:
        result = run_sweep(job, study, workers, scheduler, advance)
    written = write_sweep(result, out, templates) if out else []
    if not out:
        _print_means(result)
    print_notes(result.notes[:_MOST_NOTES])
    if result.notes[_MOST_NOTES:]:
        print_aside(f"The result's file has {len(result.notes) - _MOST_NOTES:,} more notes.")
    print_basis(result.lines(), written, result.assumptions)
    if result.failures:
        print_notes(failure_messages(result), "Failed")
        print_aside(f"{len(result.failures):,} of {len(result.outcomes):,} scenarios failed, and have no means.")
        sys.exit(1)


def _print_means(result: Sweep) -> None:
    source = result.provenance
    data = "SYNTHETIC data" if source.synthetic else source.data
    units = {output.name: output.unit or "no unit" for output in result.means if output.unit != "MW"}
    headings = [f"{name} ({units[name]})" if name in units else name for name in result.header]
    print_table(f"{source.spec} on {data}, {source.year or 'all years'}: mean MW", headings, result.rows())


@contextmanager
def _progress(total: int) -> Iterator[Callable[[int, int], None]]:
    """A bar in a terminal. A log gets a line at each tenth of a long sweep."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    def log(done: int, total: int) -> None:
        if total >= 100 and done * 10 // total > (done - 1) * 10 // total:
            print_aside(f"{done:,} of {total:,} scenarios")

    if not sys.stderr.isatty():
        yield log
        return
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Scenarios", total=total)
        yield lambda done, _: bar.update(task, completed=done)
