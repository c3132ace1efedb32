"""What a step's arguments can be: a formula, or a setting given directly or through a parameter."""

from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import Any, ClassVar, Generic, Self, TypeVar, cast

from pydantic import BaseModel, ConfigDict
from pydantic.fields import FieldInfo
from pydantic_core import core_schema

from reservebook.errors import nearest, suggest
from reservebook.steps.formula import is_name, meaning_of, names_in, parse_formula
from reservebook.values.spans import ALL_HOURS, EACH_HOUR, Hours, Months, Periods, RelativeDay, Seasons, listing

Parsed = TypeVar("Parsed")
Rename = Callable[[str], str]


class Frozen(BaseModel):
    """The base of everything in a spec: it cannot change, and an unknown key is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


def flatten(value: object) -> str:
    """A YAML value as one line of text, the form that settings take on the command line too."""
    if isinstance(value, dict):
        return ", ".join(f"{key}: {flatten(item)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(flatten(item) for item in value)
    return str(value).strip()


class Argument:
    """Text from a spec, which remembers where it stood."""

    json_types: ClassVar[list[str]] = ["string", "number"]

    def __init__(self, source: object) -> None:
        self.source = source
        self.text = flatten(source)

    @property
    def names(self) -> tuple[str, ...]:
        """The inputs, parameters, tables and rules that it refers to."""
        raise NotImplementedError

    def meaning(self, rename: Rename) -> str:
        """The same text for arguments that differ only in spelling."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and isinstance(other, Argument) and other.meaning(str) == self.meaning(str)

    def __hash__(self) -> int:
        return hash(self.meaning(str))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.text!r})"

    @classmethod
    def _validate(cls, value: object) -> Self:
        if isinstance(value, cls):
            return value
        if isinstance(value, dict | list) and "array" not in cls.json_types:
            raise ValueError("This takes one value, not a list or a mapping.")
        return cls(value)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: object, handler: object) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(cls._validate)

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: object, handler: object) -> dict[str, Any]:
        return {"type": cls.json_types}


class Formula(Argument):
    """A step's argument that is a name, a number with its unit, or arithmetic on those. `text` is what was typed.

    Args:
        source: The text from the spec. One that cannot be parsed raises ValueError.

    Examples:
        >>> Formula("max(load - wind, 0 MW)").names
        ('load', 'wind')
    """

    def __init__(self, source: object) -> None:
        super().__init__(source)
        if not self.text:
            raise ValueError("A value or formula is missing here.")
        self.tree = parse_formula(self.text)

    @property
    def names(self) -> tuple[str, ...]:
        return _names_in_text(self.text)

    def meaning(self, rename: Rename) -> str:
        return meaning_of(self.tree, rename)


@lru_cache(maxsize=4096)
def _names_in_text(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names_in(parse_formula(text))))


class Name(Formula):
    """The name of one definition."""

    json_types: ClassVar[list[str]] = ["string"]

    def __init__(self, source: object) -> None:
        super().__init__(source)
        if not isinstance(self.tree, str):
            raise ValueError(f"'{self.text}' is not a name.")


class Setting(Argument, Generic[Parsed]):
    """A value that is not a number. Each use of a parameter reads the parameter's text its own way."""

    json_types: ClassVar[list[str]] = ["string", "number", "array", "object"]
    example: ClassVar[str] = ""

    def __init__(self, source: object) -> None:
        super().__init__(source)
        self.parameter = self.text if _names_a_parameter(self.parse, self.text) else None

    @classmethod
    def parse(cls, text: str) -> Parsed:
        raise NotImplementedError

    @classmethod
    def read(cls, text: str) -> Parsed:
        """As `parse`, but each text is parsed once: steps ask for their settings for every month and group."""
        return cast(Parsed, _parsed(cls.parse, text))

    def say_unknown(self, parameters: Iterable[str]) -> str:
        """What to say when the text is neither a value that fits nor the name of anything."""
        close = nearest(self.text, {*parameters, *getattr(self, "choices", ())})
        opening = f"'{self.text}' is neither a value that fits here nor a parameter."
        return f"{opening} Did you mean '{close}'?" if close else f"{opening} {self.forms()}".strip()

    @classmethod
    def forms(cls) -> str:
        """A sentence on what fits."""
        return f"Write {cls.example}." if cls.example else ""

    @property
    def names(self) -> tuple[str, ...]:
        return (self.parameter,) if self.parameter else ()

    def meaning(self, rename: Rename) -> str:
        return rename(self.parameter) if self.parameter else str(self.read(self.text))


@lru_cache(maxsize=4096)
def _parsed(parse: Callable[[str], object], text: str) -> object:
    return parse(text)


@lru_cache(maxsize=4096)
def _names_a_parameter(parse: Callable[[str], object], text: str) -> bool:
    """Text that is neither a value nor a name raises ValueError."""
    try:
        _parsed(parse, text)
    except ValueError:
        if not is_name(text):
            raise
        return True
    return False


class Word(Setting[str]):
    """One of a few words. Subclasses list them."""

    json_types: ClassVar[list[str]] = ["string"]
    choices: ClassVar[tuple[str, ...]]

    @classmethod
    def parse(cls, text: str) -> str:
        if text.lower() not in cls.choices:
            raise ValueError(f"'{text}' is not a choice here.{suggest(text, cls.choices)}")
        return text.lower()

    @classmethod
    def forms(cls) -> str:
        return f"The choices are {listing(list(cls.choices))}."


class HoursSetting(Setting[Hours]):
    example = "hours ending, such as 15-22"
    parse = Hours.parse


class Grouping(Setting[Hours]):
    """'hour', 'month' (all hours together), or blocks of hours."""

    choices = ("hour", "month")
    example = "hour, month, or blocks of hours such as [23-2, 3-6, 7-22]"

    @classmethod
    def parse(cls, text: str) -> Hours:
        return {"hour": EACH_HOUR, "month": ALL_HOURS}.get(text) or Hours.parse_blocks(text)


class PartsOfDay(Grouping):
    choices = ("hour", "day")
    example = "hour, day, or blocks of hours such as [1-6, 7-22, 23-24]"

    @classmethod
    def parse(cls, text: str) -> Hours:
        return {"hour": EACH_HOUR, "day": ALL_HOURS}.get(text) or Hours.parse_blocks(text)


class MonthsSetting(Setting[Months]):
    example = "months, such as Jun-Aug"
    parse = Months.parse


class SeasonsSetting(Setting[Seasons]):
    example = "seasons, such as {cool: Oct-Mar, warm: Apr-Sep}"
    parse = Seasons.parse


class PeriodsSetting(Setting[Periods]):
    example = "dates, such as 2030-06 or '2030-06-01 to 2030-08-31'"
    parse = Periods.parse


class DaySetting(Setting[RelativeDay]):
    example = (
        "a day that is fixed by the month computed, such as 'start of the month', 'day 20 of the previous month' "
        "or 'December 20 of the previous year'"
    )
    parse = RelativeDay.parse


def arguments_of(value: object) -> list[Argument]:
    """Every argument inside a model, however deep."""
    if isinstance(value, Argument):
        return [value]
    found = []
    for item in value if isinstance(value, tuple) else vars(value).values() if is_model(value) else ():
        if isinstance(item, Argument):
            found.append(item)
        elif item is not None and not isinstance(item, str):
            found += arguments_of(item)
    return found


def is_model(value: object) -> bool:
    # Checking a spec asks this of every field many times, and `isinstance` is slow for pydantic's classes.
    return BaseModel in type(value).__mro__


@cache
def _field_names(model: type[BaseModel]) -> tuple[str, ...]:
    return tuple(model.model_fields)


def fields_of(model: type[BaseModel]) -> dict[str, FieldInfo]:
    """A model's fields by their keys in YAML."""
    return {field.alias or name: field for name, field in model.model_fields.items()}


def meaning(value: object, rename: Rename = str) -> str:
    """The same text for models that compute alike. `rename` is applied to every name referred to."""
    if value is None or type(value) is str:
        return str(value)
    if isinstance(value, Argument):
        return value.meaning(rename)
    if isinstance(value, BaseModel):
        fields = ((name, getattr(value, name)) for name in _field_names(type(value)))
        return "{" + ", ".join(f"{name}: {meaning(item, rename)}" for name, item in fields if item is not None) + "}"
    if isinstance(value, tuple):
        return "[" + ", ".join(meaning(item, rename) for item in value) + "]"
    return str(value)
