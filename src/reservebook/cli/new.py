import click

from reservebook.api.new import new
from reservebook.cli.terminal import print_written


@click.command("new")
@click.argument("name")
@click.option("--from", "source", required=True, metavar="SPEC", help="The spec to start from.")
def command(name: str, source: str) -> None:
    """Start NAME.yaml, an amendment of a spec."""
    print_written(new(name, source))
