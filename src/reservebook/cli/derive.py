from pathlib import Path

import click

from reservebook.analysis.derivation import Derivation, derive_table
from reservebook.api.arguments import DateOrder, load, open_history
from reservebook.cli.options import history_options, out_option, set_option, templates_option
from reservebook.cli.terminal import print_aside, print_basis, print_notes, print_table, print_warnings
from reservebook.reports.backtest_words import show_percent
from reservebook.reports.derivation import FORMATS, change_in_words, headings_of, write_derivation
from reservebook.reports.formats import format_of
from reservebook.values.calendar import MONTH_NAMES
from reservebook.values.units import show_trimmed


@click.command("derive")
@click.argument("spec")
@click.argument("table")
@history_options()
@set_option
@out_option(FORMATS)
@templates_option
def command(
    spec: str,
    table: str,
    data: tuple[Path, ...],
    year: int | None,
    min_coverage: float,
    date_order: DateOrder | None,
    parameters: dict[str, str],
    out: Path | None,
    templates: Path | None,
) -> None:
    """Recompute a table or a curve from the history before a year, with the rule that its `derived_by` names.

    The CSV is the table as a spec reads it. The other formats compare it with the present table.

    \b
    reservebook derive ercot-2023 non_spin_wind --data history --year 2024 --out non_spin_wind.csv
    reservebook derive pnm-2025 wind_curve_5min --data history --set coverage_target=99.5%
    """
    if out:
        format_of(out, FORMATS)
    loaded = load(spec, parameters)
    print_warnings(loaded.warnings)
    found = derive_table(loaded, table, open_history(data, date_order), year, min_coverage=min_coverage)
    written = write_derivation(found, out, templates) if out else []
    if not out:
        _print_tables(found)
    print_aside(change_in_words(found))
    print_notes(found.notes)
    print_basis([("Window", str(found.window)), *found.provenance.lines()], written, found.assumptions)


def _print_tables(found: Derivation) -> None:
    source = found.provenance
    data = "SYNTHETIC data" if source.synthetic else source.data
    click.echo(f"{found.title} ({found.name}), derived for {source.year} on {data}\n")
    if found.table.unit:
        for title, grid in (("Derived", found.derived), ("Derived minus present", found.difference)):
            by_hour = [[hour, *cells] for hour, cells in enumerate(grid.T.tolist(), 1)]
            print_table(f"{title}, {found.table.unit.unit}", ["HE", *(month[:3] for month in MONTH_NAMES)], by_hour)
        return
    for title, rows in (("Derived", found.derived), ("Present", found.present)):
        print_table(title, headings_of(found), [list(map(show_trimmed, row)) for row in rows.tolist()])
    if scores := found.scores:
        headings = ["Curve", "Intervals", "Exceeded", "Coverage", f"Mean {headings_of(found)[1]}"]
        lines = [
            (name, s.intervals, s.exceeded, show_percent(s.coverage_percent, 3), s.mean) for name, s in scores.items()
        ]
        print_table("On the history fitted", headings, lines)
