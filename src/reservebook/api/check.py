"""Finding a spec's mistakes, running its examples, and trying it on a history."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from reservebook.api.arguments import DataLike, DateOrder, SpecLike, load, open_history
from reservebook.errors import ReservebookError
from reservebook.spec.load import Spec
from reservebook.spec.problems import Problem, SpecError, in_order
from reservebook.steps.coverage import DEFAULT_MIN_COVERAGE

if TYPE_CHECKING:
    import pandas as pd

    from reservebook.analysis.examples.running import ExampleResult
    from reservebook.analysis.fitness import Finding
    from reservebook.engine.result import Provenance

COLUMNS = ("kind", "name", "status", "detail")


@dataclass(frozen=True)
class CheckResult:
    """All that `check` found in one spec."""

    # None if the spec has errors.
    spec: Spec | None
    # The errors and warnings of the spec and its examples, each with its file, line and column.
    problems: tuple[Problem, ...]
    examples: "tuple[ExampleResult, ...]" = ()
    # Inherited examples that were left out, in whole or in part, with the changed names that each rests on.
    set_aside: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # The rules that have no example.
    untested: tuple[str, ...] = ()
    # With data: how each service and invariant fared.
    findings: "tuple[Finding, ...]" = ()
    notes: tuple[str, ...] = ()
    provenance: "Provenance | None" = None

    @property
    def exit_code(self) -> int:
        """2 for a mistake, or a service that cannot run on the data; 1 for a failed example or invariant; else 0."""
        statuses = {status for _, _, status, _ in self._rows()}
        return 2 if statuses & {"error", "cannot run"} else 1 if "failed" in statuses else 0

    @property
    def passed(self) -> bool:
        return self.exit_code == 0

    def to_frame(self) -> "pd.DataFrame":
        """A row for each problem, example, service and invariant: kind, name, status and detail."""
        import pandas as pd

        return pd.DataFrame(self._rows(), columns=list(COLUMNS))

    def _rows(self) -> list[tuple[str, str, str, str]]:
        return [
            *(("problem", str(p.place), "warning" if p.is_warning else "error", p.message) for p in self.problems),
            *(
                ("example", e.name, "passed" if e.passed else "failed", "\n".join(f.message for f in e.failures))
                for e in self.examples
            ),
            *(("example", name, "set aside", ", ".join(changed)) for name, changed in self.set_aside.items()),
            *((found.kind, found.name, found.status, found.detail) for found in self.findings),
        ]


def check(
    spec: SpecLike,
    data: "DataLike | None" = None,
    year: int | None = None,
    *,
    examples: bool = True,
    min_coverage: float = DEFAULT_MIN_COVERAGE,
    date_order: DateOrder | None = None,
) -> CheckResult:
    """Check a spec and run its examples. With `data`, also try each service and invariant on that history.

    Mistakes in the spec are returned, not raised. A spec or a history that cannot be opened at all raises.
    """
    if data is None and year is not None:
        raise ReservebookError("A year is for trying a spec on a history. Give the data too.")
    try:
        loaded = load(spec)
    except SpecError as error:
        return CheckResult(None, error.problems)
    result = CheckResult(loaded, in_order([*loaded.warnings, *loaded.unused]))
    if examples:
        result = _with_examples(result, loaded)
    if data is not None:
        from reservebook.analysis.fitness import fitness

        found = fitness(loaded, open_history(data, date_order), year, min_coverage)
        result = replace(result, findings=found.findings, notes=found.notes, provenance=found.provenance)
    return result


def _with_examples(result: CheckResult, spec: Spec) -> CheckResult:
    from reservebook.analysis.examples.running import run_example
    from reservebook.analysis.examples.suite import suite_of

    suite = suite_of(spec)
    problems, examples = [*result.problems, *suite.problems], []
    for example in suite.examples:
        try:
            examples.append(run_example(example))
        except SpecError as error:
            problems += error.problems
    return replace(
        result,
        problems=in_order(problems),
        examples=tuple(examples),
        set_aside=suite.set_aside,
        untested=suite.untested,
    )
