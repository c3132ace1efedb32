"""What a spec may say: the header and each kind of definition. Descriptions here become the editor's help."""

import re
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import chain
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BeforeValidator, Field, GetPydanticSchema, InstanceOf, model_validator
from pydantic_core import core_schema

from reservebook.errors import suggest
from reservebook.spec.literals import Amount, ParameterValue, Prose, UnitName
from reservebook.spec.problems import Place
from reservebook.spec.yardstick_parts import Criterion, Event, LooseFormula
from reservebook.steps.arguments import Argument, Formula, Frozen, Grouping, Name, Rename, arguments_of, meaning
from reservebook.steps.base import Step
from reservebook.steps.when import When
from reservebook.values.calendar import FIRST_YEAR, HOUR, LAST_YEAR
from reservebook.values.curve import Curve
from reservebook.values.schedule import Schedule
from reservebook.values.spans import Hours, parse_date
from reservebook.values.units import HOURS, Unit


def _time_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        from zoneinfo import available_timezones

        hint = suggest(name, available_timezones()) or " Use a name such as America/Denver."
        raise ValueError(f"'{name}' is not a time zone.{hint}") from None
    return name


def _date(value: object) -> object:
    return parse_date(value) if isinstance(value, str) else value


class Titled(Frozen):
    title: Prose | None = Field(None, description="What reports call it. The default is its name in words.")
    note: Prose | None = Field(None, description="An explanation for the reader.")
    cite: Prose | None = Field(None, description="The section of the source document that it comes from.")
    assumed: Prose | None = Field(None, description="Why this was chosen, where the source document is silent.")


class Sourced(Titled):
    """An entry that needs `cite` or `assumed`. Building an entry from its edits checks that."""


class Input(Titled):
    """A column of the history."""

    kind: Literal["series", "forecast", "dated"] = Field(
        "series", description="series (the default), forecast (with publish times) or dated (each value holds)."
    )
    unit: UnitName = Field(description="The unit of the column, such as MW.")
    every: Amount | None = Field(None, description="The length of an interval, such as 5 min. Not for a dated input.")
    combine: Literal["mean", "sum"] = Field("mean", description="How finer data is brought to that step.")
    fallback: Name | None = Field(None, description="Another input that stands in when this one is absent.")
    if_absent: Prose | None = Field(None, description="Makes the input optional, and says what its absence means.")
    column: Prose | None = Field(None, description="The history's name for it, if that is not the input's own.")

    @property
    def step(self) -> int:
        return round(self.every.quantity.base * HOUR) if self.every else 0

    @model_validator(mode="after")
    def _has_a_step(self) -> Self:
        if (self.every is None) != (self.kind == "dated"):
            raise ValueError("A series or forecast needs 'every', such as 5 min. A dated input has none.")
        if self.every and not (self.every.quantity.unit.matches(HOURS) and self.step > 0 and HOUR % self.step == 0):
            raise ValueError(f"'every' must divide an hour, as 5 min or 1 h do, but is {self.every.text}.")
        return self


class Parameter(Sourced):
    """A named value that `--set` and amendments can change."""

    value: ParameterValue = Field(description="A number with its unit, on or off, hours, months, periods or a word.")
    min: Amount | None = Field(None, description="The lowest value allowed.")
    max: Amount | None = Field(None, description="The highest value allowed.")
    alternatives: tuple[ParameterValue, ...] = Field((), description="Other plausible values, if it is assumed.")
    formerly: Prose | None = Field(None, description="Its name in earlier versions of the methodology.")


class Scaling(Frozen):
    """An alternative to an assumed table: the same table with its numbers scaled."""

    scale: Amount = Field(description="What the numbers are multiplied by, such as 150%.")
    column: Prose | None = Field(None, description="The one column to scale, in a table that has columns.")


class Table(Sourced):
    """A month-by-hour table (`file` and `unit`), or columns of numbers (`columns`, with `file` or `points`)."""

    file: Prose | None = Field(None, description="A CSV or xlsx file, relative to this spec.")
    unit: UnitName | None = Field(None, description="The unit of a month-by-hour table, such as MW per 1000 MW.")
    columns: dict[str, UnitName] | None = Field(
        None, min_length=2, description="Each column's unit. The first column must rise from row to row."
    )
    points: tuple[tuple[Amount, ...], ...] | None = Field(
        None, min_length=1, description="The rows, in place of a file."
    )
    marks: Prose | None = Field(
        None, description="A CSV of doubtful cells, with the columns table, month, hours_ending, status and note."
    )
    pinned: Prose | None = Field(
        None, description="A fingerprint of the numbers and marks, for a `file` of another spec. A change is an error."
    )
    derived_by: Name | None = Field(None, description="The rule that recomputes this table from history.")
    alternatives: tuple[Scaling, ...] = Field((), description="Other plausible sizes, such as [{scale: 50%}].")

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        if (self.unit is None) == (self.columns is None):
            raise ValueError("A table needs either 'unit' (month by hour) or 'columns'.")
        if (self.file is None) == (self.points is None) or (self.points and self.unit):
            raise ValueError("A table needs either a 'file', or 'points' with 'columns'.")
        if self.marks and self.columns:
            raise ValueError("Only a month-by-hour table can have 'marks'.")
        return self


@dataclass(frozen=True)
class DoubtfulCells:
    """Cells of a table that are uncertain or filled in."""

    month: int
    hours: Hours
    status: str
    note: str


class LoadedTable(Table):
    """A table with its numbers, in base units."""

    data: InstanceOf[Schedule] | InstanceOf[Curve]
    marked: tuple[InstanceOf[DoubtfulCells], ...] = ()

    @property
    def units(self) -> tuple[tuple[str, Unit], ...]:
        return tuple((name, unit.unit) for name, unit in (self.columns or {}).items())

    @property
    def stands_in_for(self) -> str:
        """The other spec's file that a pinned table reads, as ID/tables/NAME.csv. Empty for any other table."""
        return self.file[3:] if self.pinned and self.file and self.file.startswith("../") else ""

    def marks_at(self, month: int, hour_ending: int) -> list[DoubtfulCells]:
        return [mark for mark in self.marked if mark.month == month and hour_ending in mark.hours.members]


@dataclass(frozen=True)
class Line:
    """One step of a rule, with its remarks."""

    step: Step
    when: When | None = None
    note: str | None = None
    cite: str | None = None
    assumed: str | None = None
    place: Place = field(default=Place(""), compare=False)
    alternatives: tuple["Line | Literal['omit']", ...] = ()

    @cached_property
    def arguments(self) -> list[Argument]:
        return arguments_of((self.step, self.when))

    @cached_property
    def formulas(self) -> list[Formula]:
        return [argument for argument in self.arguments if isinstance(argument, Formula)]

    @cached_property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for argument in self.arguments for name in argument.names))

    @cached_property
    def text(self) -> str:
        """The step in one canonical line, units as spelt."""
        return f"{self.meaning()} {[argument.text for argument in self.arguments]}"

    def meaning(self, rename: Rename = str) -> str:
        return self._own_meaning if rename is str else self._renamed(rename)

    @cached_property
    def _own_meaning(self) -> str:
        return self._renamed(str)

    def _renamed(self, rename: Rename) -> str:
        return f"{self.step.key} {meaning(self.step, rename)} when {meaning(self.when, rename)}"


# A line is validated before its rule is. `InstanceOf` would still spend time on a schema of all that a line holds.
_ReadLine = Annotated[Line, GetPydanticSchema(lambda kind, _: core_schema.is_instance_schema(kind))]


class Remarks(Frozen):
    """What may stand beside a step."""

    name: Name | None = Field(None, description="A name by which an amendment's `edit` can point at this step.")
    when: When | None = Field(None, description="Limit the step to hours, months, seasons, dates or a comparison.")
    note: Prose | None = Field(None, description="An explanation for the reader.")
    cite: Prose | None = Field(None, description="The section of the source document, if not the rule's.")
    assumed: Prose | None = Field(None, description="Why this step was chosen, where the source document is silent.")
    alternatives: tuple[_ReadLine | Literal["omit"], ...] = Field(
        (), description="Other plausible steps in place of an assumed one. The word omit leaves it out."
    )


class Rule(Sourced):
    """Steps applied from top to bottom."""

    section: Prose | None = Field(None, description="The heading it stands under in documents.")
    service: bool = Field(False, description="Whether it is a reserve requirement, in MW.")
    reported_with: Name | None = Field(None, description="The service beside which it is reported, such as a limit.")
    formerly: Prose | None = Field(None, description="Its name in earlier versions of the methodology.")
    steps: tuple[_ReadLine, ...] = Field(min_length=1, description="The steps, in the order applied.")


class Note(Sourced):
    """A provision with nothing to compute."""

    section: Prose | None = Field(None, description="The heading it stands under in documents.")
    text: Prose = Field(description="The provision. A parameter's name in braces shows its value.")

    @property
    def parameters(self) -> list[str]:
        return re.findall(r"\{(\w+)\}", self.text)


class Invariant(Sourced):
    """Something that every result must satisfy."""

    holds: Formula = Field(description="A comparison that must hold in every cell.")


class Backtest(Sourced):
    """What a requirement is meant to cover."""

    held: Formula = Field(description="The reserve held: a service, or a sum of them.")
    covers: Formula = Field(description="The time series that the reserve should be at least as large as.")
    target: Formula | None = Field(None, description="The share of intervals it should cover, such as 95%.")
    lead: Formula | None = Field(
        None, description="How much earlier the reserve is set. `against`, `where` and `ignore_misses` are read then."
    )
    where: Formula | None = Field(None, description="A comparison. Only the intervals in which it holds are tested.")
    ignore_misses: Formula | None = Field(None, description="A comparison. Misses where it holds are left out.")
    against: Formula | None = Field(None, description="A time series to plot the need and the reserve against.")
    large: Formula | None = Field(None, description="Needs of at least this size are counted by time of day.")
    times_of_day: Grouping | None = Field(
        None, description="Blocks of hours for that count, such as [1-12, 13-24]. The default is each hour."
    )
    standard_time: bool | None = Field(None, description="Whether those hours are in standard time all year.")
    correlate: tuple[Formula, ...] | None = Field(
        None, description="Two time series whose correlation is measured over the intervals tested."
    )


class Total(Titled):
    """A sum of services, which results show beside them."""

    of: tuple[Prose, ...] = Field(min_length=2, description="The services. One that is not in force counts as 0.")


class Yardstick(Sourced):
    """How `reservebook assess` measures the risk that any plan leaves."""

    services: tuple[Prose, ...] = Field(min_length=1, description="The services that count in full as reserves.")
    other_services: tuple[Prose, ...] = Field((), description="Services that count by `other_share`.")
    other_share: LooseFormula = Field(LooseFormula("100%"), description="The share of those that counts.")
    risk: LooseFormula = Field(description="The rule whose `history` step gathers the past MW that reserves must meet.")
    added_risk: LooseFormula = Field(LooseFormula("0 MW"), description="MW added to each past value, as for growth.")
    smoothing: LooseFormula = Field(LooseFormula("1"), description="A multiple of Silverman's width; 1 by default.")
    headroom: LooseFormula = Field(
        LooseFormula("0 MW"), description="Capacity that no plan buys. A time series is averaged over the risk's days."
    )
    headroom_shares: tuple[LooseFormula, ...] = Field(
        (LooseFormula("100%"),), min_length=1, description="The shares of it at hand, such as [0%, 60%, 100%]."
    )
    events: tuple[Event, ...] = Field(min_length=1, description="The thresholds, each with a name.")
    once_in_years: LooseFormula = Field(LooseFormula("10"), description="The standard marked on the curve of risk.")
    criterion: Criterion | None = Field(None, description="The test that this spec sizes its own plan to pass.")


class Provision(Titled):
    """Changes that take effect on a date. Each change carries its own source."""

    effective: Annotated[date, BeforeValidator(_date)] = Field(description="The first day it applies.")


class Header(Frozen):
    format: Literal["1"] = Field(description="The version of the file format.")
    id: str = Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]*$", description="The spec's name in reports.")
    extends: Prose | None = Field(None, description="The id or path of the spec that this one amends.")
    title: Prose | None = Field(None, description="The title of the methodology document.")
    year: int = Field(ge=FIRST_YEAR + 9, le=LAST_YEAR - 1, description="The year computed by default.")
    time_zone: Annotated[str, AfterValidator(_time_zone)] = Field(description="Such as America/Chicago.")
    source: Prose | None = Field(None, description="The document that citations refer to.")
    about: Prose | None = Field(None, description="An introduction for the reader.")


Definition = Input | Parameter | LoadedTable | Rule
# The first four share one set of names, since formulas refer to them.
SECTIONS: dict[str, type[Titled]] = {
    "inputs": Input,
    "parameters": Parameter,
    "tables": Table,
    "rules": Rule,
    "totals": Total,
    "notes": Note,
    "invariants": Invariant,
    "backtests": Backtest,
    "yardsticks": Yardstick,
}
NAMED_SECTIONS = ("inputs", "parameters", "tables", "rules")


def references(entry: Titled) -> list[str]:
    """The names that an entry of any section refers to, whether or not its steps are switched on."""
    if isinstance(entry, Rule):
        return list(dict.fromkeys(chain.from_iterable(line.names for line in entry.steps)))
    if isinstance(entry, Parameter):
        # Most entries are parameters, which hold only constants.
        return []
    if isinstance(entry, Note):
        return entry.parameters
    return [name for argument in arguments_of(entry) for name in argument.names]
