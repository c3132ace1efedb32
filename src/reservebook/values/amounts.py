"""The one reader of an amount that is given for something whose unit is already known.

Amendments, `--set`, scenario files, tables, history columns and examples all come here, so that a percentage, a
percentile or a rate means the same wherever it is typed.
"""

from typing import NamedTuple

from reservebook.values.units import PERCENT, PLAIN, Quantity, Unit, show_trimmed

# A plain number above this is not taken for a fraction.
LARGEST_FRACTION = 2


class AmountUse(NamedTuple):
    """How a spec's rules use a parameter that has no dimension."""

    is_percentile: bool = False
    # A plain number here runs from 0 to 100, as in `percentile: level` or `level * 1%`.
    counts_to_100: bool = False
    # It is added to or taken from a percentile, or only limits one.
    is_offset: bool = False
    # Nothing comes between it and the percentile taken, so it must itself lie from 0 to 100.
    is_bounded: bool = False
    # A percentile depends on it in some way.
    feeds_percentile: bool = False


def read_amount(given: Quantity, own: Unit) -> Quantity:
    """An amount for something in the unit `own`. A bare number is in that unit, and percentile 95% is 95."""
    if given.unit == PLAIN or (given.unit == PERCENT and own.role == "percentile"):
        return Quantity(given.number, own)
    if not given.unit.matches(own) or (own.role == "percentile" and given.unit != PERCENT):
        raise ValueError(f"This needs {f'a value in {own}' if own.symbol else own}, not one in {given.unit}.")
    return given


def per_cent(own: Unit | None) -> float | None:
    """What a cell that shows 1% counts for in a column of this unit. None if the column takes no percentages."""
    if own is None or own not in (PLAIN, PERCENT):
        return None
    return read_amount(Quantity(1, PERCENT), own).expressed_in(own).number


def could_be_fraction(number: float, like: Quantity) -> bool:
    """Whether a bare number makes sense as the plain ratio that a percentage or a rate stands for: 0.5 for 50%."""
    if like.unit == PERCENT:
        return 0 < abs(number) <= max(1, 2 * abs(like.base))
    # Nearer, by ratio, to 0.005 than to the 5 of '5 MW per 1000 MW'.
    is_nearer = (number**2 <= abs(like.base * like.number)) == (like.unit.scale < 1)
    return like.unit.is_ratio and number != 0 and (like.unit.scale == 1 or is_nearer)


def read_new_value(name: str, was: Quantity, new: Quantity, use: AmountUse, *, in_spec: bool) -> tuple[Quantity, str]:
    """A parameter's new value, in the old one's kind of unit, with a warning if it may well be misread.

    Outside a spec a bare number is in the parameter's own unit. In a spec it is a plain number, as everywhere there.
    """
    if new.unit == PLAIN and was.unit == PLAIN:
        return _plain_for_plain(name, was, new, use)
    if new.unit == PLAIN and not in_spec:
        read = read_amount(new, was.unit)
        is_doubtful = was.unit.scale != 1 and could_be_fraction(new.number, was)
        return read, f"This is read as {read}. For {was.unit.show(new.number)}, write that." if is_doubtful else ""
    if not new.unit.matches(was.unit) or (use.is_percentile and new.unit not in (PLAIN, PERCENT)):
        if in_spec:
            wanted = f"in {was.unit}" if was.unit.symbol else was.unit
            raise ValueError(f"'{name}' was {was}, so its new value must be {wanted}, not {new.unit}.")
        raise ValueError(f"'{name}' takes a value like {was}, not '{new}'.")
    if new.unit == PLAIN:
        return _plain_in_spec(name, was, new, use)
    if was.unit == PLAIN and new.unit == PERCENT:
        return _percentage_for_plain(name, was, new, use)
    if was.unit.is_ratio and new.unit.is_rate != was.unit.is_rate:
        read = new.expressed_in(was.unit)
        return read, f"'{name}' is a value like {was}, so {new} is read as {read}."
    return Quantity(new.number, was.unit) if new.unit == was.unit else new, ""


def _plain_for_plain(name: str, was: Quantity, new: Quantity, use: AmountUse) -> tuple[Quantity, str]:
    if use.is_percentile and not use.counts_to_100 and new.number > 1:
        return Quantity(new.number, PERCENT).expressed_in(was.unit), ""
    read, number = read_amount(new, was.unit), new.number
    if not use.counts_to_100 and 0 < was.number < 1 and number > max(LARGEST_FRACTION, 10 * was.number):
        return read, f"'{name}' was the fraction {was}, and {new} is {PERCENT.show(number)}. For {new}%, write that."
    return read, ""


def _plain_in_spec(name: str, was: Quantity, new: Quantity, use: AmountUse) -> tuple[Quantity, str]:
    own = read_amount(new, was.unit)
    if new.number == 0 or (use.is_percentile and new.number > 1):
        return own, ""
    if use.is_percentile:
        # As in a spec with no parent, what stands beside it says whether 0.95 is a fraction.
        return new, ""
    if not could_be_fraction(new.number, was):
        raise ValueError(
            f"'{name}' was {was}, so its new value needs a unit: write {own}. "
            f"A plain {new} would mean {was.unit.show(new.number)}."
        )
    read = new.expressed_in(was.unit)
    return read, "" if read == own else f"The plain number {new} is read as {read}. Write {read}, or {own} if meant."


def _percentage_for_plain(name: str, was: Quantity, new: Quantity, use: AmountUse) -> tuple[Quantity, str]:
    if use.counts_to_100 and (use.is_percentile or use.feeds_percentile or abs(was.number) > LARGEST_FRACTION):
        return Quantity(new.number, was.unit), ""
    read = new.expressed_in(was.unit)
    is_far_smaller = abs(was.number) > max(LARGEST_FRACTION, 10 * abs(read.number)) and read.number != 0
    if use.counts_to_100 or (is_far_smaller and use.feeds_percentile):
        raise ValueError(
            f"'{name}' is the plain number {was}, so {new} could mean {show_trimmed(new.number)} or {read}. "
            "Write the one that is meant, without %."
        )
    return read, f"'{name}' is the plain number {was}, so {new} is read as {read}." if is_far_smaller else ""
