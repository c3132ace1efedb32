import click

from reservebook.api.arguments import load
from reservebook.errors import ReservebookError


@click.command("check")
@click.argument("specs", nargs=-1, required=True, metavar="SPEC...")
def command(specs: tuple[str, ...]) -> None:
    """Find the mistakes in specs."""
    status = 0
    for name in specs:
        try:
            spec = load(name)
        except ReservebookError as error:
            click.echo(error, err=True)
            status = 2
            continue
        for warning in (*spec.warnings, *spec.unused):
            click.echo(warning, err=True)
        click.echo(f"{spec.label}: OK")
    raise SystemExit(status)
