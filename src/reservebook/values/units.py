"""Units and quantities. Rules compute in base units: MW, hours, and plain ratios for percentages."""

import math
import re
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Literal

from reservebook.errors import suggest

# Inertia is a dimension of its own, so that it cannot be added to stored energy by mistake.
_BASE_SYMBOLS = ("MW", "h", "months", "GW·s", "°F", "°C", "Hz")
_HIGHEST_POWER = 12


@dataclass(frozen=True)
class Unit:
    """A dimension (powers of the base units), and a way to show it: base value = number × scale."""

    symbol: str
    powers: tuple[int, ...]
    scale: float = 1.0
    # A percentile is the same written 95 or 95%. A product with a ratio may be a rate or an amount: 200 MW per %
    # times 2 is still a rate, but times (1 - 0.99) it is power.
    role: Literal["", "percentile", "product"] = field(default="", compare=False)

    @property
    def is_ratio(self) -> bool:
        """Whether it has no dimension: a plain number, a percentage, or a rate such as MW per 1000 MW."""
        return not any(self.powers)

    @property
    def is_rate(self) -> bool:
        return " per " in self.symbol

    @property
    def signature(self) -> tuple[int | str, ...]:
        """The same for units in which equal base values give equal results."""
        return (*self.powers, "%") if self.role == "percentile" and self.symbol else self.powers

    @property
    def _is_per_percent(self) -> bool:
        return self.is_rate and self.symbol.endswith("%")

    def matches(self, other: "Unit") -> bool:
        """Whether the two can be added. MW per % cannot be added to MW, though % has no dimension."""
        is_alike = self._is_per_percent == other._is_per_percent or "product" in (self.role, other.role)
        return self.powers == other.powers and is_alike

    def times(self, other: "Unit", exponent: int = 1) -> "Unit":
        """The unit of a product, or with exponent -1 of a quotient."""
        if other == PLAIN and not self._is_per_percent:
            unit = self
        elif self == PLAIN and exponent == 1 and not other._is_per_percent:
            unit = other
        else:
            unit = _base_unit(tuple(a + exponent * b for a, b in zip(self.powers, other.powers, strict=True)))
        may_be_rate = any(own._is_per_percent or (own.role == "product" and not own.is_ratio) for own in (self, other))
        return (
            replace(unit, role="product") if unit.is_ratio or may_be_rate or (exponent < 0 and other.is_ratio) else unit
        )

    def raised(self, exponent: float) -> "Unit":
        """The unit of a power. Each dimension must come out whole, so MW has a square but no square root."""
        powers = [power * exponent for power in self.powers]
        if any(abs(power - round(power)) > 1e-9 or abs(power) > _HIGHEST_POWER for power in powers):
            raise ValueError(
                f"{self} to the power {exponent:g} is no unit. Divide it by an amount in {self} first, "
                "or take the root of a square, as in sqrt(a^2 + b^2)."
            )
        return _base_unit(tuple(map(round, powers)))

    def show(self, base_value: float, decimals: int = 6) -> str:
        """A value in base units as text in this unit, such as '1,390 MW'."""
        number = show_trimmed(base_value / self.scale, decimals)
        if not math.isfinite(base_value):
            return number
        if self.symbol in ("", "%"):
            return number + self.symbol
        singular = number == "1" and self.symbol in ("days", "months", "years")
        return f"{number} {self.symbol[:-1] if singular else self.symbol}"

    def __str__(self) -> str:
        return self.symbol or "a plain number"


def _unit(symbol: str, scale: float = 1.0, *bases: str) -> Unit:
    return Unit(symbol, tuple(bases.count(base) for base in _BASE_SYMBOLS), scale)


PLAIN = _unit("")
PERCENT = _unit("%", 0.01)
PERCENTILE = replace(PLAIN, role="percentile")
PERCENTILE_IN_PERCENT = replace(PERCENT, role="percentile")
MW = _unit("MW", 1, "MW")
HOURS = _unit("h", 1, "h")
MONTHS = _unit("months", 1, "months")
_MWH = _unit("MWh", 1, "MW", "h")

_SPELLINGS = {
    PERCENT: ["percent"],
    MW: [],
    _unit("GW", 1000, "MW"): [],
    _unit("kW", 0.001, "MW"): [],
    _MWH: [],
    _unit("GWh", 1000, "MW", "h"): [],
    _unit("s", 1 / 3600, "h"): ["second", "seconds"],
    _unit("min", 1 / 60, "h"): ["mins", "minute", "minutes"],
    HOURS: ["hr", "hrs", "hour", "hours"],
    _unit("days", 24, "h"): ["day"],
    MONTHS: ["month"],
    _unit("years", 12, "months"): ["year"],
    _unit("GW·s", 1, "GW·s"): ["GW*s", "GW-s", "GW.s", "GWs"],
    _unit("MW·s", 0.001, "GW·s"): ["MW*s", "MW-s", "MW.s"],
    _unit("°F", 1, "°F"): ["F", "degF"],
    _unit("°C", 1, "°C"): ["C", "degC"],
    _unit("Hz", 1, "Hz"): [],
}
_UNITS = {name.lower(): unit for unit, others in _SPELLINGS.items() for name in (unit.symbol, *others)}

NUMBER_PATTERN = r"(?:(?:[1-9]\d{0,2}(?:,\d{3})+(?!\d)|\d+)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?"
_WORD = "(?i:" + "|".join(re.escape(name) for name in sorted(_UNITS, key=len, reverse=True)) + r")(?![\w(])"
UNIT_PATTERN = rf"{_WORD}(?:\s+per\s+(?:{NUMBER_PATTERN}\s*)?{_WORD})?"
_QUANTITY = re.compile(rf"([+-]?{NUMBER_PATTERN})\s*(.*)", re.ASCII | re.DOTALL)
_RATE = re.compile(rf"(.+?)(?:\s+per\s+|\s*/\s*)({NUMBER_PATTERN})?\s*(.+)")
_SOME_DAYS = re.compile(r"(?i)(week|work|working|business|weekend|holi|mon|tues|wednes|thurs|fri|satur|sun)[ -]?days?")
# Far beyond any real figure, and small enough that products of such numbers stay finite.
_LARGEST = 1e15


@dataclass(frozen=True)
class Quantity:
    number: float
    unit: Unit

    @cached_property
    def base(self) -> float:
        """Worked out in exact fractions, so that 57% is 0.57 to the last bit."""
        return self.number if self.unit.scale == 1 else self._in_scale(1)

    def expressed_in(self, unit: Unit) -> "Quantity":
        return Quantity(self._in_scale(unit.scale), unit)

    def _in_scale(self, scale: float) -> float:
        return float(Fraction(str(self.number)) * _exact(self.unit.scale) / _exact(scale))

    @property
    def meaning(self) -> str:
        """The same text for equal quantities, such as 1 h and 60 min. As a percentile, 95% is not 0.95."""
        if self.unit.signature != self.unit.powers:
            return f"{self.number + 0.0:.12g}%"
        return f"{self.base + 0.0:.12g}{_base_unit(self.unit.powers).symbol}"

    def __str__(self) -> str:
        return self.unit.show(self.base, decimals=10)


@lru_cache(maxsize=256)
def _exact(scale: float) -> Fraction:
    simple = Fraction(scale).limit_denominator(10**7)
    return simple if math.isclose(simple, scale, rel_tol=1e-14) else Fraction(scale)


def show_trimmed(value: float, decimals: int = 6) -> str:
    if not math.isfinite(value):
        return "no value"
    text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def parse_unit(text: str) -> Unit:
    """Read 'MW', 'GW·s' or 'MW per 1000 MW'. 'number' is no unit."""
    text = text.strip()
    if text in ("", "number"):
        return PLAIN
    if text.lower() in _UNITS:
        return _UNITS[text.lower()]
    if (rate := _RATE.fullmatch(text)) and all(rate[part].lower() in _UNITS for part in (1, 3)):
        top, bottom, count = _UNITS[rate[1].lower()], _UNITS[rate[3].lower()], _number(rate[2] or "1")
        if count > 1 / _LARGEST:
            per = bottom.show(count * bottom.scale) if rate[2] else bottom.symbol
            scale = top.scale / (count * bottom.scale)
            return Unit(f"{top.symbol} per {per}", top.times(bottom, -1).powers, scale)
    if _SOME_DAYS.fullmatch(text):
        raise ValueError(f"'{text}' is not a unit. Write 'days'. Only 'daily_percentile' can count days by type.")
    if re.fullmatch(r"(?i)(st|nd|rd|th)?\s*(percentile)?", text):
        raise ValueError(f"'{text}' is not a unit. A percentile is written as 95, or as 95%.")
    hint = suggest(text, _UNITS)
    raise ValueError(f"'{text}' is not a unit.{hint or ' Units include MW, MWh, h, min, years, %, °F and GW·s.'}")


@lru_cache(maxsize=4096)
def parse_quantity(text: str) -> Quantity:
    """Read '1,390 MW', '3h' or '60%'."""
    match = _QUANTITY.fullmatch(text.strip().replace("−", "-"))
    if not match:
        raise ValueError(f"'{text}' is not a number.")
    if match[2].startswith(","):
        raise ValueError(f"'{text}' is not a number: commas group thousands, and the decimal mark is a point.")
    return Quantity(_number(match[1]), parse_unit(match[2]))


def _number(text: str) -> float:
    value = float(text.replace(",", ""))
    if abs(value) > _LARGEST:
        raise ValueError(f"'{text}' is too large a number.")
    return value


@lru_cache(maxsize=64)
def _base_unit(powers: tuple[int, ...]) -> Unit:
    if powers == _MWH.powers:
        return _MWH
    pairs = list(zip(_BASE_SYMBOLS, powers, strict=True))
    above = "·".join(symbol for symbol, power in pairs for _ in range(power))
    below = "·".join(symbol for symbol, power in pairs for _ in range(-power))
    return Unit(f"{above} per {below}".strip() if below else above, powers)
