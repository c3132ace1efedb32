"""What a cell's text means: a heading, a gap or a number."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Literal

from reservebook.errors import DataError

DecimalMark = Literal[".", ","]

GAPS = frozenset(
    {"", "na", "n/a", "nan", "null", "none", "<na>"}
    | {"#n/a", "#na", "#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!"}
)

_SPACES = " \u00a0\u202f\u2009'’"
_EXPONENT = "([eE][+-]?[0-9]+)?"
_GROUPS = "[1-9][0-9]{{0,2}}([{}][0-9]{{3}})+"
_GROUPING = {".": f"[,{_SPACES}]", ",": f"[.{_SPACES}]"}
_NUMBER = {
    mark: f"^[+-]?(([0-9]+|{_GROUPS.format(other + _SPACES)})([{mark}][0-9]*)?|[{mark}][0-9]+){_EXPONENT}$"
    for mark, other in (".,", ",.")
}


@lru_cache(maxsize=4096)
def heading(text: str) -> str:
    """A heading without regard to case, spaces or punctuation: ' Reg-Up Deployed' is 'reg_up_deployed'."""
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFKC", text).casefold()).strip("_")


@lru_cache(maxsize=4096)
def squeezed(text: str) -> str:
    """A heading with no separators at all, so that 'HourEnding' and 'HOUR_ENDING' are one."""
    return heading(text).replace("_", "")


def column_number(letters: str) -> int:
    """A spreadsheet's column, from 1: AB is 28."""
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def is_gap_text(text: str) -> bool:
    return text.strip().lower() in GAPS


def shown(text: str) -> str:
    """A cell as an error quotes it."""
    return repr(text if len(text) <= 40 else f"{text[:40]}...")


@lru_cache(maxsize=4096)
def to_number(text: str, mark: DecimalMark = ".") -> float | None:
    """The finite number that a cell holds, or None."""
    text = text.strip().replace("−", "-")
    if not re.match(_NUMBER[mark], text):
        return None
    value = float(re.sub(_GROUPING[mark], "", text).replace(",", "."))
    return value if math.isfinite(value) else None


def without_percent(text: str) -> str:
    """The number in '25%' or '25 %', as text. Any other cell is left as it is."""
    return text.removesuffix("%").rstrip()


def decimal_mark(
    cells: Iterable[str], delimiter: str, usual: DecimalMark | None, place_of: Callable[[str], str]
) -> DecimalMark:
    """Whether a file writes 1.5 or 1,5: its first unambiguous number decides, or else `usual` does."""
    doubtful = None
    for text in (text for text in cells if "." in text or "," in text):
        point, comma = to_number(without_percent(text), "."), to_number(without_percent(text), ",")
        if point != comma:
            if point is None or comma is None:
                return "," if point is None else "."
            if doubtful is None and (delimiter == ";" or "," in text):
                doubtful = text
    if usual is None and doubtful is not None:
        number = without_percent(doubtful)
        raise DataError(
            f"{place_of(doubtful)}: {shown(doubtful)} could be {to_number(number, '.'):g} or "
            f"{to_number(number, ','):g}, and no other number in the file settles the decimal mark. "
            "Save the file with commas between fields and a decimal point."
        )
    return usual or "."
