"""A derived table as a file: the CSV that a spec reads, or JSON or HTML that compare it with the present table."""

from pathlib import Path

import numpy as np

from reservebook.analysis.derivation import Derivation
from reservebook.files.output import csv_bytes, write_whole
from reservebook.reports.formats import format_of, json_bytes, plain, write_csv
from reservebook.values.calendar import MONTH_NAMES
from reservebook.values.series import Floats
from reservebook.values.units import show_trimmed

FORMATS = ("csv", "json", "html")


def write_derivation(found: Derivation, path: Path, templates: Path | None = None) -> list[Path]:
    """Write a derived table, and give the files written."""
    kind, about = format_of(path, FORMATS), {"format": 1, **found.about()}
    if kind == "html":
        from reservebook.reports.derivation_page import derivation_page

        write_whole(path, derivation_page(found, templates).encode())
    elif kind == "json":
        tables = {"derived": rows_of(found, found.derived), "present": rows_of(found, found.present)}
        write_whole(path, json_bytes({**about, "columns": columns_of(found), **tables}))
    else:
        return write_csv(path, csv_bytes(list(map(str, columns_of(found))), rows_of(found, found.derived)), about)
    return [path]


def columns_of(found: Derivation) -> list[str | int]:
    return list(found.table.columns) if found.table.columns else ["month", *range(1, 25)]


def rows_of(found: Derivation, numbers: Floats) -> list[list[object]]:
    rows: list[list[object]] = [list(map(plain, row)) for row in numbers.tolist()]
    return rows if found.table.columns else [[month[:3], *row] for month, row in zip(MONTH_NAMES, rows, strict=True)]


def headings_of(found: Derivation) -> list[str]:
    """A curve's columns with their units."""
    return [f"{name}, {unit.symbol}" if unit.symbol else name for name, unit in found.table.units]


def change_in_words(found: Derivation) -> str:
    """How the derived table differs from the present one."""
    if np.array_equal(found.derived, found.present):
        return "The derived table equals the present one."
    if found.table.unit:
        unit, difference = found.table.unit.unit, found.difference
        month, hour = np.unravel_index(np.argmax(np.abs(difference)), difference.shape)
        old, new, was, now = (
            unit.show(float(number) * unit.scale, decimals=2)
            for number in (
                found.present.mean(),
                found.derived.mean(),
                *np.array([found.present, found.derived])[:, month, hour],
            )
        )
        return (
            f"{np.count_nonzero(difference)} of {difference.size} cells differ from the present table. The mean goes "
            f"from {old} to {new}. The largest change is in {MONTH_NAMES[month]} HE{hour + 1}, from {was} to {now}."
        )
    was, now = (", ".join(map(_point, rows.tolist())) for rows in (found.present, found.derived))
    text = f"The points go from {was} to {now}."
    if scores := found.scores:
        before, after, unit = scores["present"], scores["derived"], found.table.units[1][1]
        old, new = (unit.show(score.mean * unit.scale, decimals=2) for score in (before, after))
        text += (
            f" Of the {after.intervals:,} intervals fitted, the present curve misses {before.exceeded:,} with a mean "
            f"of {old}, and the derived one {after.exceeded:,} with a mean of {new}."
        )
    return text


def _point(numbers: list[float]) -> str:
    return f"({', '.join(show_trimmed(number).replace(',', '') for number in numbers)})"
