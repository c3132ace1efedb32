from pathlib import Path

import click

from reservebook.analysis.comparison import Comparison
from reservebook.api.arguments import DateOrder, load
from reservebook.api.compare import check_out, comparison_of
from reservebook.cli.options import history_options, out_option, service_option, set_option, templates_option
from reservebook.cli.terminal import print_basis, print_notes, print_table, print_warnings
from reservebook.reports.comparison import FORMATS, write_comparison
from reservebook.values.calendar import MONTH_NAMES

_HEADINGS = ("Service", "Cells", "Computed MW", "Posted MW", "Bias MW", "MAE MW", "MAPE %", "Correlation")


@click.command("compare")
@click.argument("spec")
@history_options()
@click.option(
    "--posted",
    required=True,
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="The posted plan: a CSV as run writes it, or ERCOT's NP4-33-CD reports. May be a folder or a zip.",
)
@service_option
@set_option
@out_option(FORMATS)
@templates_option
def command(
    spec: str,
    data: tuple[Path, ...],
    year: int | None,
    min_coverage: float,
    date_order: DateOrder | None,
    posted: Path,
    services: tuple[str, ...],
    parameters: dict[str, str],
    out: Path | None,
    templates: Path | None,
) -> None:
    """Hold a result against a posted plan: bias, mean absolute percentage error, correlation and heat maps.

    \b
    reservebook compare ercot-2023-public --data history --year 2018 --posted posted.csv
    reservebook compare ercot-2026 --data history --posted np4-33.zip --out compare.html
    """
    if out:
        check_out(out, posted)
    loaded = load(spec, parameters)
    print_warnings(loaded.warnings)
    comparison = comparison_of(loaded, data, year, posted, services, min_coverage, date_order)
    written = write_comparison(comparison, out, templates) if out else []
    if not out:
        _print_tables(comparison)
    print_notes([*comparison.notes, *comparison.result.notes])
    print_basis(comparison.lines(), written, comparison.result.assumptions)


def _print_tables(comparison: Comparison) -> None:
    source = comparison.result.provenance
    for match in comparison.matches:
        by_hour = [[hour, *cells] for hour, cells in enumerate((match.difference.round() + 0.0).T.tolist(), 1)]
        title = f"{match.title} ({match.service}): computed minus posted, MW"
        print_table(title, ["HE", *(month[:3] for month in MONTH_NAMES)], by_hour)
    data = "SYNTHETIC data" if source.synthetic else source.data
    print_table(f"{source.spec} on {data}, against {comparison.posted}, {source.year}", _HEADINGS, comparison.rows())
