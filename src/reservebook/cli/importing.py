from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from reservebook.api.importing import import_files

if TYPE_CHECKING:
    import pandas as pd


@click.command("import")
@click.argument("files", nargs=-1, required=True, metavar="FILE...", type=click.Path(path_type=Path))
@click.option(
    "--out", required=True, metavar="DIR", type=click.Path(path_type=Path), help="The history folder to add to."
)
@click.option("--mapping", metavar="NAME|FILE", help="How to read files of a layout that is not recognised.")
@click.option("--only", multiple=True, metavar="INPUT", help="Import just this input. May be repeated.")
@click.option("--replace", is_flag=True, help="Where a new value differs from the folder's, take the new one.")
@click.option(
    "--date-order", type=click.Choice(["mdy", "dmy"]), help="For a file in which no date settles day against month."
)
@click.option(
    "--time-zone",
    default="America/Chicago",
    show_default=True,
    metavar="ZONE",
    help="For files in the history format whose times have no offset.",
)
@click.option("--authority", metavar="CODE", help="The balancing authority to take from EIA-930.  [default: ERCO]")
def command(
    files: tuple[Path, ...],
    out: Path,
    mapping: str | None,
    only: tuple[str, ...],
    replace: bool,
    date_order: Literal["mdy", "dmy"] | None,
    time_zone: str,
    authority: str | None,
) -> None:
    """Add downloads and other files to a history folder.

    Each FILE, folder or zip is recognised by its content: ERCOT's Fuel Mix, Native Load and hourly wind
    workbooks and its market reports, gridstatus exports, EIA-930, BPA, or the history format itself.
    """
    from rich.console import Console
    from rich.text import Text

    console = Console(stderr=True)
    with console.status("Reading") as status:
        result = import_files(
            files,
            out,
            mapping=mapping,
            only=only,
            replace=replace,
            date_order=date_order,
            time_zone=time_zone,
            authority=authority,
            on_file=lambda name: status.update(Text(f"Reading {name}")),
        )
    for note in result.notes:
        click.echo(f"Note: {note}", err=True)
    changed = ", ".join(sorted(path.name for path in result.written))
    click.echo(f"Wrote {changed} in {out}.\n" if changed else f"Nothing new: {out} is unchanged.\n")
    click.echo(_inputs(result.inputs))
    click.echo(f"\n{_services(result.services)}")


def _inputs(inputs: pd.DataFrame) -> str:
    return inputs.to_string()


def _services(services: pd.DataFrame) -> str:
    return services.to_string()
