"""Running a spec for a year: choosing outputs, following dated provisions, and saying what is missing."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import TYPE_CHECKING

import numpy as np

from reservebook.engine.applying_estimates import with_estimates
from reservebook.engine.cache import Cache, key_of
from reservebook.engine.evaluation import Evaluation
from reservebook.engine.invariants import broken_invariants, enforce_invariants
from reservebook.engine.required_inputs import inputs_for, require_inputs
from reservebook.engine.result import Period, Provenance, Result
from reservebook.errors import DataError, ReservebookError, suggest
from reservebook.history.store import History
from reservebook.spec.catalog import shown_chain
from reservebook.spec.load import Spec
from reservebook.spec.methodology import Methodology
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE
from reservebook.values.calendar import FIRST_YEAR, LAST_YEAR
from reservebook.values.kinds import ARITHMETIC
from reservebook.values.series import Series
from reservebook.values.spans import Months, listing
from reservebook.version import __version__

if TYPE_CHECKING:
    from reservebook.engine.estimates_used import Estimated


def run_spec(
    spec: Spec,
    history: History,
    year: int | None = None,
    services: Sequence[str] | None = None,
    *,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    cache: Cache | None = None,
    others: bool = True,
    strict: bool = True,
) -> Result:
    """Compute the services, or the rules named. With `others`, also the outputs reported beside them.

    A broken invariant is an error if the run is `strict`, and otherwise a note.
    """
    check_options(year, min_coverage)
    cache, chosen_year = cache or Cache(), spec.year if year is None else year
    states = [(first, last, with_estimates(state, history)) for first, last, state in states_in(spec, chosen_year)]
    wanted = _choose(spec, [state for _, _, state in states], chosen_year, services)
    whole_history = year is None and len(spec.versions) == 1 and needs_no_year(spec.final, wanted)
    require_inputs([state for _, _, state in states], wanted, history)
    periods: list[Period] = []
    notes: list[str] = []
    for first, last, state in states:
        evaluation = Evaluation(state, history, chosen_year, min_coverage=min_coverage, cache=cache)
        outputs = [name for name in wanted if name in state.rules]
        evaluation.compute(outputs)
        beside = _other_outputs(evaluation, outputs, notes) if others else []
        periods.append(Period(first, last, evaluation, (*outputs, *beside)))
        if strict:
            enforce_invariants(periods[-1], whole_history=whole_history)
        else:
            broken = broken_invariants(periods[-1], whole_history=whole_history)
            notes += [f"A run of {spec.label} would stop, since {failure}" for failure in broken.values()]
    used = [(period.evaluation, period.evaluation.needed_for(period.outputs)) for period in periods]
    assumptions = [found for evaluation, names in used for found in evaluation.methodology.assumptions(names)]
    result = Result(
        spec,
        tuple(periods),
        tuple(wanted),
        tuple(dict.fromkeys(name for period in periods for name in period.outputs if name not in wanted)),
        (),
        tuple(dict.fromkeys(assumptions)),
        provenance(spec, [e for e, _ in used], None if whole_history else chosen_year),
    )
    notes = [note for period in periods for note in period.evaluation.notes(period.outputs)] + notes
    notes += _overrides_without_effect(spec, wanted, {name for _, names in used for name in names})
    notes += [note for name in wanted for note in _require_values(result, name)]
    return replace(result, notes=tuple(dict.fromkeys(notes)))


def states_in(spec: Spec, year: int) -> list[tuple[date, date, Methodology]]:
    """Each state of a spec in force during a year, with its first and last day."""
    firsts = [date(year, 1, 1), *(day for day in spec.versions if day.year == year and day > date(year, 1, 1))]
    lasts = [*(day - timedelta(days=1) for day in firsts[1:]), date(year, 12, 31)]
    return [(first, last, spec.on(first)) for first, last in zip(firsts, lasts, strict=True)]


def provenance(spec: Spec, evaluations: Sequence[Evaluation], year: int | None) -> Provenance:
    """What identifies a computation, from the evaluations that took part in it."""
    history = evaluations[0].history
    estimates = _estimated(evaluations)
    columns = sorted(_columns_read(evaluations))
    return Provenance(
        __version__,
        spec.label,
        spec.fingerprint,
        history.label if history else "none",
        key_of(*columns)[:16],
        bool(history and history.synthetic),
        year,
        evaluations[0].min_coverage,
        spec.overrides,
        shown_chain(spec.files or [spec.path]),
        str(history.as_of) if history and history.as_of else None,
        tuple(dict.fromkeys(column for column, _ in columns)),
        tuple(one.name for one in estimates),
        estimates,
        spec.estimates.label if estimates and spec.estimates else "",
    )


def _estimated(evaluations: Sequence[Evaluation]) -> tuple["Estimated", ...]:
    if not (usages := [evaluation.usage for evaluation in evaluations if evaluation.methodology.estimates]):
        return ()
    from reservebook.engine.estimates_used import estimated_in

    return estimated_in(usages)


def _columns_read(evaluations: Sequence[Evaluation]) -> set[tuple[str, str]]:
    return {
        (reading.source, reading.fingerprint)
        for evaluation in evaluations
        for name, reading in evaluation.readings.items()
        if reading.source and evaluation.is_in_use(name)
    }


def check_year(year: int) -> None:
    if not FIRST_YEAR < year < LAST_YEAR:
        raise ReservebookError(f"The year must lie between {FIRST_YEAR + 1} and {LAST_YEAR - 1}, not at {year}.")


def check_options(year: int | None, min_coverage: float) -> None:
    if year is not None:
        check_year(year)
    if not 0 <= min_coverage <= 1:
        raise ReservebookError(f"The minimum coverage is a share from 0 to 1, such as 0.8, not {min_coverage:g}.")


def _choose(spec: Spec, states: list[Methodology], year: int, services: Sequence[str] | None) -> list[str]:
    if not services:
        return list(dict.fromkeys(name for state in states for name in state.services))
    known = {name for state in states for name in state.services}
    totals = {name: [own for own in total.of if own in known] for name, total in states[-1].totals.items()}
    services = [own for name in services for own in totals.get(name) or [name]]
    for name in services:
        found = [state.type_of(name) for state in states if name in state.rules]
        if not found:
            for day, state in spec.versions.items():
                if name in state.rules and day.year > year:
                    raise ReservebookError(
                        f"{spec.id} has no '{name}' in {year}: it begins on {day}. "
                        f"To apply that rule all year, name the spec with @{day}."
                    )
            outputs = {own for state in states for own in (*state.services, *state.other_outputs)}
            hint = suggest(name, {own for state in states for own in state.rules}) or suggest(name, outputs)
            raise ReservebookError(f"{spec.label} has no service or rule '{name}' in {year}.{hint}")
        if unfit := [each for each in found if each.kind not in ARITHMETIC]:
            raise ReservebookError(f"'{name}' is {unfit[0]}, which cannot be written as a result.")
    return list(dict.fromkeys(services))


def needs_no_year(methodology: Methodology, wanted: list[str]) -> bool:
    """Whether the outputs are time series that follow from each interval's own data."""
    needed = methodology.needed_for(wanted)
    kinds = {checked.after.kind for name in needed for checked in methodology.lines.get(name, ())}
    kinds |= {methodology.inputs[name].kind for name in needed & methodology.inputs.keys()}
    return all(methodology.type_of(name).kind == "series" for name in wanted) and not kinds & {"sample", "dated"}


def _other_outputs(evaluation: Evaluation, outputs: list[str], notes: list[str]) -> list[str]:
    """Compute what is reported beside these outputs. One that the history cannot give is left out, with a note."""
    methodology, found = evaluation.methodology, []
    for name in methodology.other_outputs:
        service = methodology.rules[name].reported_with
        if name not in outputs and service and service.text in outputs:
            try:
                evaluation.value(name)
                found.append(name)
            except DataError as error:
                notes.append(f"{name} is left out. {error}")
    return found


def _overrides_without_effect(spec: Spec, wanted: list[str], used: set[str]) -> list[str]:
    if spec.estimates is None:
        return []
    expected = {name for state in spec.versions.values() for name in state.needed_for(wanted)}
    return [
        f"Setting {name} changes nothing here: it acts only on what is estimated, or on an estimate that is not used."
        for name in spec.overrides
        if name not in used and (name in expected or name in spec.estimates.parameters)
    ]


def _require_values(result: Result, name: str) -> list[str]:
    """A service needs a value in every cell. Gaps in a time series, or in another rule, get a note."""
    evaluation = next(period.evaluation for period in reversed(result.periods) if name in period.outputs)
    if result.is_series(name):
        values = result.timeline([name])[1][name]
        gaps = int(np.isnan(values).sum())
        if gaps < len(values):
            return [f"{name} has no value in {gaps:,} of {len(values):,} intervals."] if gaps else []
        whole = result.periods[-1].evaluation.value(name) if name in result.periods[-1].outputs else None
        if isinstance(whole, Series) and not np.isnan(whole.values).all():
            first, last = (result.clock.moment(instant).date() for instant in (whole.start, whole.end - 1))
            raise DataError(f"{name} has no value in {result.year}: its history runs from {first} to {last}.")
        raise DataError(f"{name} has no value at all: {_why_empty(evaluation, name)}.")
    empty = tuple(sorted({row.first_day.month for row in result.rows(name) if np.isnan(row.values).any()}))
    if not empty:
        return []
    if name in evaluation.methodology.services or np.isnan(result.grid(name)).all():
        raise DataError(
            f"{name} has cells with no value in {Months(empty)}. {_origin_of_gaps(evaluation, name)}"
            "A division by zero, an absent input or a 'when' can cause that; 'otherwise' fills such cells."
        )
    return [f"{name} has cells with no value in {Months(empty)}."]


def _why_empty(evaluation: Evaluation, name: str) -> str:
    inputs = inputs_for(evaluation.methodology, [name])
    if absent := [own for own in inputs if not evaluation.readings[own].source]:
        return f"the history has no {listing(absent, 'or')}"
    return f"its inputs ({listing(inputs)}) have no interval in common"


def _origin_of_gaps(evaluation: Evaluation, name: str) -> str:
    methodology, needed = evaluation.methodology, evaluation.needed_for([name])
    rules = [rule for rule in methodology.lines if rule in needed and methodology.type_of(rule).kind == "schedule"]
    gappy = [rule for rule in rules if np.isnan(getattr(evaluation.value(rule), "values", 0.0)).any()]
    first = [rule for rule in gappy if not set(methodology.uses[rule]) & set(gappy)]
    return f"Cells first go missing in {listing(first)}. " if first else ""
