"""The register of checks: for each step, a function that holds it against its naive version in a world."""

CHECKS = {}
BLOCKS = {
    "hour": [[hour] for hour in range(1, 25)],
    "month": [list(range(1, 25))],
    "23-2, 3-6, 7-22": [[23, 24, 1, 2], [3, 4, 5, 6], list(range(7, 23))],
}
SEASONS = {"cold: Oct-Mar, warm: Apr-Sep": [[10, 11, 12, 1, 2, 3], [4, 5, 6, 7, 8, 9]]}
DAYS = (
    "start of the month",
    "end of the month",
    "day 20 of the previous month",
    "end of the same month of the previous year",
    "December 20 of the previous year",
)
SERIES = ("series", "filtered")


def checks(*keys):
    return lambda check: CHECKS.update(dict.fromkeys(keys, check))
