import re
import textwrap
from pathlib import Path

import click

from reservebook.api.arguments import DateOrder, open_history
from reservebook.api.check import CheckResult, check
from reservebook.cli.options import history_options
from reservebook.cli.terminal import print_aside, print_notes
from reservebook.errors import ReservebookError
from reservebook.spec.catalog import FILE_NAME
from reservebook.spec.problems import SpecError

_MOST_NAMED = 8


@click.command("check")
@click.argument("specs", nargs=-1, required=True, metavar="SPEC...")
@click.option("--no-examples", is_flag=True, help="Only look for mistakes, which is quicker.")
@history_options(required=False)
@click.pass_context
def command(
    context: click.Context,
    specs: tuple[str, ...],
    no_examples: bool,
    data: tuple[Path, ...],
    year: int | None,
    min_coverage: float,
    date_order: DateOrder | None,
) -> None:
    """Find the mistakes in specs, and run their examples.

    With --data, also say whether each service can run on that history, and whether the invariants hold.
    Exit 1 is a failed example or invariant. Exit 2 is a mistake in a file, or a service that cannot run.

    \b
    reservebook check my-proposal.yaml
    reservebook check ercot-2023 ercot-2026 --data history --year 2023
    """
    if year is not None and not data:
        context.fail("--year is for trying a spec on a history. Give --data too.")
    history = open_history(data, date_order) if data else None
    codes = []
    for spec in dict.fromkeys(map(_spec_of, specs)):
        try:
            result = check(spec, history, year, examples=not no_examples, min_coverage=min_coverage)
        except ReservebookError as error:
            click.echo(f"Error: {error}", err=True)
            click.echo(f"{spec}: FAILED (it could not be checked)")
            codes.append(2)
        else:
            _print(spec, result)
            codes.append(result.exit_code)
    context.exit(max(codes))


def _spec_of(name: str) -> str:
    """An examples file, as `*.yaml` will pick up, stands for the spec beside it."""
    return re.sub(r"(?<![^/\\])examples\.yaml$", FILE_NAME, name.replace(".examples.yaml", ".yaml"))


def _print(name: str, result: CheckResult) -> None:
    if problems := [*result.problems, *(failure for example in result.examples for failure in example.failures)]:
        click.echo(SpecError(problems), err=True)
    verdict = click.style("OK", fg="green") if result.passed else click.style("FAILED", fg="red", bold=True)
    click.echo(f"{result.spec.label if result.spec else name}: {verdict} ({'; '.join(_counts(result))})")
    if result.set_aside:
        changed = sorted({own for names in result.set_aside.values() for own in names})
        count = _count(len(result.set_aside), "inherited example")
        click.echo(f"  Set aside, in whole or in part: {count}, as this changes {_some(changed)}.")
    # A faulty example tests nothing, but has been reported already.
    if result.untested and all(problem.is_warning for problem in result.problems):
        click.echo(f"  No example tests {_some(list(result.untested))}.")
    for found in result.findings:
        status = {"passed": "runs" if found.kind == "service" else "holds", "failed": "FAILS", "skipped": "not checked"}
        detail = textwrap.indent(found.detail, "      ").lstrip()
        click.echo(f"  {found.kind} {found.name}: {status.get(found.status, 'CANNOT RUN')}{detail and f'. {detail}'}")
    print_notes(result.notes)
    for label, text in result.provenance.lines() if result.provenance else ():
        print_aside(f"{label}: {text}")


def _counts(result: CheckResult) -> list[str]:
    counts = []
    if result.spec:
        counts.append(_count(len({rule for state in result.spec.versions.values() for rule in state.rules}), "rule"))
    warnings = sum(problem.is_warning for problem in result.problems)
    counts += [_count(n, noun) for n, noun in ((len(result.problems) - warnings, "error"), (warnings, "warning")) if n]
    if result.spec and result.examples:
        passed = sum(example.passed for example in result.examples)
        inherited = sum(example.spec != result.spec.id for example in result.examples)
        text = f"{passed} of {_count(len(result.examples), 'example')} passed"
        counts.append(text + (f", {inherited} inherited" if inherited else ""))
    return counts


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
