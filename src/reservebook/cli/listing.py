import click

from reservebook.api.listing import spec_rows
from reservebook.cli.terminal import print_table


@click.command("list")
def command() -> None:
    """List the shipped specs."""
    rows = [(name, str(year), extends, title) for name, year, extends, title in spec_rows()]
    print_table("", ["Id", "Year", "Extends", "Title"], rows, wrap=True)
