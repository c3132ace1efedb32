from pathlib import Path

import click
import numpy as np

from reservebook.api.arguments import DateOrder, load
from reservebook.api.running import compute
from reservebook.cli.options import history_options, out_option, service_option, set_option
from reservebook.cli.terminal import print_basis, print_notes, print_table, print_warnings
from reservebook.engine.result import Result
from reservebook.reports.formats import format_of
from reservebook.reports.results import FORMATS, result_csv, write_result


@click.command("run")
@click.argument("spec")
@history_options()
@service_option
@set_option
@click.option("--hourly", is_flag=True, help="Give every hour of the year, not a table of months and hours.")
@out_option(FORMATS)
def command(
    spec: str,
    data: tuple[Path, ...],
    year: int | None,
    min_coverage: float,
    date_order: DateOrder | None,
    services: tuple[str, ...],
    parameters: dict[str, str],
    hourly: bool,
    out: Path | None,
) -> None:
    """Compute a year's requirements from a history.

    \b
    reservebook run ercot-2023 --data history --year 2023 --out plan.xlsx
    reservebook run ercot-2026 --data history --set look_ahead=3h --service non_spin
    """
    if out:
        format_of(out, FORMATS)
    loaded = load(spec, parameters)
    print_warnings(loaded.warnings)
    result = compute(loaded, data, year, services=services, min_coverage=min_coverage, date_order=date_order)
    written = write_result(result, out, hourly=hourly) if out else []
    if hourly and not out:
        click.echo(result_csv(result, hourly=True), nl=False)
    elif not out:
        _print_tables(result)
    print_notes(result.notes)
    print_basis(result.provenance.lines(), written, result.assumptions)


def _print_tables(result: Result) -> None:
    source = result.provenance
    click.echo(f"{result.spec.title}, on {'SYNTHETIC data' if source.synthetic else source.data}\n")
    for name in result.services:
        rows = [row for row in result.rows(name) if not np.isnan(row.values).all()]
        by_hour = np.array([row.values for row in rows]).T.tolist()
        unit = result.unit(name).symbol or "a plain number"
        title = f"{result.title(name)} ({name}), {unit}, {source.year or 'all years'}"
        if result.is_series(name):
            title += ": the mean of its intervals; --out writes each one"
        print_table(
            title, ["HE", *(row.label for row in rows)], [[hour, *cells] for hour, cells in enumerate(by_hour, 1)]
        )
    summary = [(name, result.title(name), result.mean(name), result.unit(name).symbol) for name in result.services]
    for name in result.others:
        values = np.array([row.values for row in result.rows(name)])
        summary.append((name, result.title(name), float(np.nanmean(values)), result.unit(name).symbol))
    print_table("Means", ["Output", "Title", "Mean", "Unit"], summary)
