from pathlib import Path

import click

from reservebook.analysis.backtest.run import Backtests, run_backtests
from reservebook.analysis.backtest.trial import Trial
from reservebook.api.arguments import DateOrder, load, open_history
from reservebook.cli.options import history_options, out_option, set_option, templates_option
from reservebook.cli.terminal import print_basis, print_notes, print_table, print_warnings
from reservebook.reports import backtest_words as words
from reservebook.reports.backtest import FORMATS, backtest_csv, write_backtests
from reservebook.reports.formats import format_of
from reservebook.values.calendar import MONTH_NAMES

_MONTHS = [month[:3] for month in MONTH_NAMES]


@click.command("backtest")
@click.argument("spec")
@history_options()
@click.option(
    "--service",
    "services",
    multiple=True,
    metavar="NAME",
    help="Only the backtests of this service, or the one of this name, in more detail. May be repeated.",
)
@set_option
@click.option("--misses", is_flag=True, help="List every interval in which a reserve was exceeded, as CSV or in JSON.")
@out_option(FORMATS)
@templates_option
def command(
    spec: str,
    data: tuple[Path, ...],
    year: int | None,
    min_coverage: float,
    date_order: DateOrder | None,
    services: tuple[str, ...],
    parameters: dict[str, str],
    misses: bool,
    out: Path | None,
    templates: Path | None,
) -> None:
    """Hold a requirement against what then happened: how often it was exceeded, by how much and when.

    The spec's section `backtests` says what each service should cover. A missed target is a finding, and exits 0.

    \b
    reservebook backtest ercot-2023 --data history --year 2023 --out backtest.html
    reservebook backtest pnm-2025 --data history --set ignore_low_output_misses=on
    """
    if out:
        format_of(out, FORMATS)
    loaded = load(spec, parameters)
    print_warnings(loaded.warnings)
    found = run_backtests(loaded, open_history(data, date_order), year, services, min_coverage=min_coverage)
    written = write_backtests(found, out, templates, misses=misses) if out else []
    if misses and not out:
        click.echo(backtest_csv(found, misses=True), nl=False)
    elif not out:
        _print_tables(found, in_detail=bool(services))
    print_notes([*found.untested, *found.notes])
    print_basis(found.provenance.lines(), written, found.assumptions)


def _print_tables(found: Backtests, *, in_detail: bool) -> None:
    source, trials = found.provenance, found.trials
    click.echo(f"{words.heading(found)}, on {'SYNTHETIC data' if source.synthetic else source.data}\n")
    if in_detail:
        for trial in trials:
            by_hour = [[hour, *cells] for hour, cells in enumerate(trial.exceeded_percent().T.tolist(), 1)]
            print_table(f"{trial.title} ({trial.name}): intervals exceeded, %", ["HE", *_MONTHS], by_hour, decimals=1)
    by_month = [[trial.name, *trial.exceeded_percent(1).tolist()] for trial in trials]
    print_table("Intervals exceeded by month, %", ["Backtest", *_MONTHS], by_month, decimals=2)
    events = [
        (trial.name, words.show_moment(one.start), one.minutes, one.need, one.held, one.excess, trial.unit.symbol)
        for trial in trials
        for one in trial.events[: None if in_detail else 1]
    ]
    if events:
        print_table(
            "Worst runs of misses", ["Backtest", "From", "Minutes", "Need", "Reserve", "Excess", "Unit"], events
        )
    large = [
        (trial.name, trial.scope.say_value(trial.declared.large), block.hours, block.large, block.percent)
        for trial in trials
        for block in trial.large_by_time_of_day
        if trial.declared.large
    ]
    if large:
        print_table("Large needs by time of day", ["Backtest", "At least", "Hours", "Count", "% of intervals"], large)
    correlations = [
        (trial.name, " and ".join(one.text for one in trial.declared.correlate), trial.summary.correlation)
        for trial in trials
        if trial.declared.correlate
    ]
    if correlations:
        print_table("Correlation", ["Backtest", "Between", "Coefficient"], correlations)
    headings = ["Backtest", "Intervals", "Exceeded", "Coverage", "Target", "Result", "Of shortfalls"]
    print_table("Coverage", [*headings, "Mean reserve", "Mean excess", "Unit"], map(_summary_row, trials))
    for row in (trial.summary for trial in trials if trial.summary.left_out):
        click.echo(f"{row.backtest}: {row.left_out:,} more misses are left out of these counts.")


def _summary_row(trial: Trial) -> tuple[object, ...]:
    row = trial.summary
    shares = (
        *words.coverage_and_target(row),
        words.VERDICTS[row.met],
        words.show_percent(row.shortfall_coverage_percent),
    )
    return (row.backtest, row.intervals, row.exceeded, *shares, row.mean_held, row.mean_excess, row.unit)
