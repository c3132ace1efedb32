"""How much a data file may hold. Each limit is far above real use; past it a file is refused unread."""

from reservebook.errors import DataError

MEGABYTE = 1 << 20
FILE_BYTES = 2048 * MEGABYTE
WORKBOOK_UNZIPPED_BYTES = 1024 * MEGABYTE
SHEET_CELLS = 50_000_000
# A spec's tables and other files that are read cell by cell.
TABLE_BYTES = 20 * MEGABYTE
UNZIPPED_BYTES = 16_384 * MEGABYTE
ZIP_MEMBERS = 2_000_000
ZIP_DEPTH = 5
# Real reports shrink about tenfold. Applies to what unzips to over 20 MB.
ZIP_RATIO = 200
ROWS = 200_000_000
COLUMNS = 16_384
# A series is held on a full grid, so one wrong date could make it vast. Past both of these it is refused.
GRID_INTERVALS = 2_000_000
GRID_INTERVALS_PER_VALUE = 20


def check_size(name: str, size: int, limit: int, what: str = "is") -> None:
    if size > limit:
        raise DataError(
            f"{name} {what} {size / MEGABYTE:,.0f} MB, over the limit of {limit // MEGABYTE:,} MB. "
            "Split it into smaller files."
        )


def check_count(name: str, count: int, limit: int, things: str) -> None:
    if count > limit:
        raise DataError(f"{name} has {count:,} {things}, over the limit of {limit:,}.")


def most_unzipped(zipped: int) -> int:
    return max(zipped * ZIP_RATIO, 20 * MEGABYTE)


def check_unzipped(name: str, zipped: int, size: int, limit: int) -> None:
    check_size(name, size, limit, "unzips to")
    if size > most_unzipped(zipped):
        raise DataError(
            f"{name} unzips to {size / MEGABYTE:,.0f} MB or more, over the limit of {ZIP_RATIO} times "
            "its zipped size. If it is real data, unzip it first."
        )
