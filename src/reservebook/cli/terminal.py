"""Printing tables to standard output and notes to standard error. Users' text is never read as markup."""

import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from reservebook.spec.methodology import Assumption

# A table in a pipe, or one of numbers, is never squeezed: a number cut short would be misread.
_UNLIMITED = 10_000


def print_table(
    title: str,
    headings: Sequence[str],
    rows: Iterable[Sequence[object]],
    *,
    wrap: bool = False,
    decimals: int | None = None,
) -> None:
    """Numbers go to the right, with thousands separators. With `wrap`, text folds to fit a terminal."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    rows = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True, padding=(0, 0, 0, 1))
    columns = [_texts([row[index] for row in rows], decimals) for index in range(len(headings))]
    for heading, column in zip(headings, columns, strict=True):
        numeric = any(column) and all(re.fullmatch(r"[-−+]?[\d,.]+%?|–|", cell) for cell in column)
        table.add_column(Text(heading), justify="right" if numeric else "left", overflow="fold", no_wrap=numeric)
    for row in zip(*columns, strict=True):
        table.add_row(*map(Text, row))
    if title:
        click.secho(title, bold=True)
    Console(width=None if wrap and sys.stdout.isatty() else _UNLIMITED, highlight=False).print(table)
    click.echo()


def print_notes(notes: Iterable[object], label: str = "Note") -> None:
    for note in notes:
        print_aside(f"{label}: {note}")


def print_aside(text: str) -> None:
    """A line on standard error, folded in a terminal and whole in a log."""
    if sys.stderr.isatty() and "\n" not in text:
        text = textwrap.fill(text, shutil.get_terminal_size().columns, subsequent_indent="    ")
    click.echo(text, err=True)


def print_warnings(warnings: Iterable[object]) -> None:
    for warning in warnings:
        click.echo(warning, err=True)


def print_basis(
    lines: Iterable[tuple[str, str]], written: Sequence[Path], assumptions: Iterable["Assumption"] = ()
) -> None:
    """How every computation ends: what it assumes, what identifies it, and the files written."""
    if names := ", ".join(dict.fromkeys(assumption.name for assumption in assumptions)):
        reasons = "The reasons are written with the result" if written else "--out FILE writes the reasons too"
        print_aside(f"Rests on assumptions about: {names}. {reasons}.")
    for label, text in lines:
        print_aside(f"{label}: {text}")
    if written:
        print_written(written)


def print_written(paths: Iterable[Path]) -> None:
    click.echo(f"Wrote {' and '.join(map(str, paths))}.", err=True)


def _texts(column: list[object], decimals: int | None) -> list[str]:
    """A column's numbers all get the same number of decimals."""
    if decimals is None:
        numbers = [cell for cell in column if isinstance(cell, float) and cell == cell]
        largest, whole = max(map(abs, numbers), default=0), all(number.is_integer() for number in numbers)
        decimals = 0 if whole else 1 if largest >= 100 else 2 if largest >= 1 else 3
    return [_text(cell, decimals) for cell in column]


def _text(cell: object, decimals: int) -> str:
    if cell is None or cell != cell:
        return ""
    return f"{cell:,.{decimals}f}" if isinstance(cell, float) else f"{cell:,}" if isinstance(cell, int) else str(cell)
