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
# Real reports shrink about tenfold and constant columns a few hundredfold. Deflate tops out near 1,030.
ZIP_RATIO = 600
ROWS = 200_000_000
COLUMNS = 16_384
GRID_INTERVALS = 100_000_000
FIRST_YEAR, LAST_YEAR = 1900, 2200


def check_size(name: str, size: int, limit: int, what: str = "is") -> None:
    if size > limit:
        raise DataError(
            f"{name} {what} {size / MEGABYTE:,.0f} MB, over the limit of {limit // MEGABYTE:,} MB. "
            "Split it into smaller files."
        )


def check_count(name: str, count: int, limit: int, things: str) -> None:
    if count > limit:
        raise DataError(f"{name} has {count:,} {things}, over the limit of {limit:,}.")
