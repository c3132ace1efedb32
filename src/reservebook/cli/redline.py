import shutil
import textwrap
from pathlib import Path

import click

from reservebook.analysis.diff.comparison import Comparison
from reservebook.analysis.impact.figures import Impact, Means
from reservebook.api.arguments import DateOrder
from reservebook.api.doc import FORMATS
from reservebook.api.redline import redline
from reservebook.cli.options import history_options, templates_option
from reservebook.cli.terminal import print_aside, print_basis, print_notes, print_table, print_warnings
from reservebook.reports.document.assembly import assumptions_of, redline_facts, title_of
from reservebook.reports.document.effects import method
from reservebook.reports.document.narration import details, instruction
from reservebook.reports.document.summary import DATED_CAVEAT, by_service, overview
from reservebook.reports.formats import show_number

_WIDEST = 110


@click.command("redline")
@click.argument("old")
@click.argument("new")
@history_options(required=False)
@click.option(
    "--service", "services", multiple=True, metavar="NAME", help="Give MW for this service only. May be repeated."
)
@click.option("--shapley", is_flag=True, help="Split the MW without regard to order. For up to 10 changes.")
@click.option(
    "--out",
    multiple=True,
    metavar="FILE",
    type=click.Path(path_type=Path),
    help=f"A file to write. Its extension picks the format: .{', .'.join(FORMATS)}. May be repeated.",
)
@templates_option
def command(
    old: str,
    new: str,
    data: tuple[Path, ...],
    year: int | None,
    min_coverage: float,
    date_order: DateOrder | None,
    services: tuple[str, ...],
    shapley: bool,
    out: tuple[Path, ...],
    templates: Path | None,
) -> None:
    """Show what changed between two specs and, with --data, the MW that each change is worth.

    Either spec may be a git revision: SPEC@REVISION, or REVISION:PATH. The year defaults to NEW's own.

    \b
    reservebook redline ercot-2025 ercot-2026 --out redline.docx
    reservebook redline ercot-2023 ercot-2026 --data history --year 2023 --out redline.html
    reservebook redline my-spec@HEAD my-spec
    """
    found = redline(
        old,
        new,
        data or None,
        year,
        services=services,
        shapley=shapley,
        min_coverage=min_coverage,
        date_order=date_order,
        out=out,
        templates=templates,
    )
    comparison, impact = found.comparison, found.impact
    print_warnings(dict.fromkeys((*comparison.old.warnings, *comparison.new.warnings)))
    if out:
        print_aside(overview(comparison, impact))
    else:
        _print_changes(comparison, impact)
    if impact:
        if not out:
            _print_impact(comparison, impact)
        print_notes(dict.fromkeys(note for result in impact.results for note in result.notes))
    assumptions = [one for side in assumptions_of(comparison, impact) for one in side] if impact else []
    print_basis(redline_facts(comparison, impact), out, assumptions)


def _print_changes(comparison: Comparison, impact: Impact | None) -> None:
    pairing = comparison.pairing
    click.secho(title_of(comparison), bold=True)
    _say(overview(comparison, impact))
    for heading, items in by_service(comparison, comparison.items):
        click.secho(f"\n{heading}", bold=True)
        for item in items:
            _say(f"{instruction(item.change, pairing)} [{item.change.name}]", f"{item.number:>4}. ")
            for line in details(item, pairing):
                _say(line, " " * 8)
    if comparison.dated:
        click.secho("\nDated provisions", bold=True)
        for change in comparison.dated:
            _say(instruction(change, pairing), "    - ")
        _say(DATED_CAVEAT, " " * 6)
    for heading, changes in (("No requirement depends on", comparison.other), ("Wording only", comparison.wording)):
        if changes:
            click.secho(f"\n{heading}", bold=True)
        for change in changes:
            how = ", ".join(edit.field.lower() for edit in change.edits) or change.action
            if change.kind == "parameter" and change.computes_differently and change.action == "changed":
                how = f"from {change.old} to {change.new}"
            subject = "the spec's own" if change.kind == "header" else f"{change.kind} {change.name}:"
            _say(f"{subject} {how}", "    - ")
    click.echo()


def _print_impact(comparison: Comparison, impact: Impact) -> None:
    def row(label: str, means: Means, *, signed: bool = True) -> list[str]:
        return [label, *(show_number(mw, 1, signed) for mw in means.values())]

    rows = [row("Old", impact.old.means, signed=False)]
    for share in impact.shares:
        names = (f"{number}. {comparison.items[number - 1].change.name}" for number in share.numbers)
        rows.append(row(", ".join(names), share.mw))
    rows += [row("All changes", impact.total), row("New", impact.new.means, signed=False)]
    title = f"Mean MW, on {'SYNTHETIC data' if impact.synthetic else impact.data}"
    print_table(title, ["Change", *impact.total], rows)
    if impact.shares:
        _say(method(impact))


def _say(text: str, prefix: str = "") -> None:
    width = min(max(shutil.get_terminal_size((_WIDEST, 0)).columns, 40), _WIDEST)
    wrapper = textwrap.TextWrapper(width, prefix, " " * len(prefix), break_long_words=False, break_on_hyphens=False)
    click.echo(wrapper.fill(text))
