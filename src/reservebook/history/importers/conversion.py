"""The units and time zones that a user names, and conversion to the units of the history format."""

from dataclasses import replace
from zoneinfo import ZoneInfo

from reservebook.history.reading.piece import Piece
from reservebook.values.calendar import HOUR
from reservebook.values.units import Unit, parse_unit

_KEPT = [parse_unit(symbol) for symbol in ("MW", "MWh", "GW·s", "°F")]
_ENERGY, _CELSIUS, _KILOWATT_HOURS = parse_unit("MWh"), parse_unit("°C"), "kwh"


def known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(f"'{name}' is not a time zone. Use a name such as America/Denver, or UTC.") from None
    return name


def known_unit(text: str) -> Unit:
    return replace(_ENERGY, scale=0.001) if text.strip().lower() == _KILOWATT_HOURS else parse_unit(text)


def in_history_units(piece: Piece, unit: Unit) -> Piece:
    """Power in MW, temperature in °F and inertia in GW·s. Energy in each interval becomes its mean power."""
    values = piece.values
    if unit.matches(_CELSIUS):
        values = values * 1.8 + 32
    elif any(unit.matches(kept) for kept in _KEPT):
        stored = piece.name.endswith("energy") or not piece.step
        factor = unit.scale * (HOUR / piece.step if unit.matches(_ENERGY) and not stored else 1)
        values = values if factor == 1 else values * factor
    return piece if values is piece.values else replace(piece, values=values.round(9))
