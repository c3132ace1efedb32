import shutil
import sys
from pathlib import Path
from typing import Any

import click

from reservebook.api.arguments import load
from reservebook.api.explain import explain
from reservebook.cli.options import history_options, out_option, set_option, templates_option
from reservebook.cli.terminal import print_basis, print_notes, print_warnings
from reservebook.reports.explanation import FORMATS, explanation_text

_WIDTH = 110


@click.command("explain")
@click.argument("spec")
@click.argument("service")
@history_options()
@click.option("--month", metavar="M", help="The month, as 8 or Aug.")
@click.option("--hour", metavar="HE", help="The hour ending, from 1 to 24.")
@click.option("--day", metavar="D", help="A day of a month that a provision splits.  [default: the last]")
@click.option("--at", metavar="TIME", help="In place of a cell, a time such as '2023-06-15 13:05'.")
@set_option
@click.option(
    "--depth",
    type=click.IntRange(min=0),
    metavar="N",
    help="In the terminal, show the steps of only N levels of rules under SERVICE.",
)
@out_option(FORMATS)
@templates_option
def command(
    spec: str, service: str, parameters: dict[str, str], depth: int | None, out: Path | None, **options: Any
) -> None:
    """Trace one number back through every step, down to the inputs. SERVICE may be any rule.

    \b
    reservebook explain ercot-2026 non_spin --data history --year 2023 --month 8 --hour 17 --out why.html
    reservebook explain pnm-2025 reserve_5min --data history --at "2023-06-15 13:05"
    """
    loaded = load(spec, parameters)
    print_warnings(loaded.warnings)
    explanation = explain(loaded, service, out=out, **options)
    if out:
        click.echo(f"{explanation.title} ({explanation.name}) for {explanation.at}: {explanation.text}")
        print_notes(filter(None, [explanation.period]))
    else:
        width = min(shutil.get_terminal_size().columns, _WIDTH) if sys.stdout.isatty() else _WIDTH
        click.echo(explanation_text(explanation, width, depth), nl=False)
    print_notes(explanation.notes)
    print_basis(explanation.provenance.lines(), [out] if out else [])
