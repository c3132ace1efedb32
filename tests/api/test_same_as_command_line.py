"""The command and its function give the same files, notes and warnings."""

import inspect
import json
import shlex
import warnings
from datetime import date, datetime
from pathlib import Path

import click
import pytest

import reservebook as rb
from reservebook.cli import COMMANDS, main
from tests.building import HEADER, hourly_frame, write

# Reserve is last year's mean error plus a share of 1,000 MW. The history has no error, and estimates give 4% of load.
SPEC = f"""\
{HEADER}inputs:
  error: {{unit: MW, every: 1 h}}
parameters:
  credit: {{value: 10%, cite: Test}}
tables:
  usual: {{file: usual.csv, unit: MW, cite: Test, derived_by: typical}}
rules:
  typical: {{cite: Test, steps: [{{start: error}}, {{history: 1 year}}, {{mean: hour}}]}}
  reserve: {{service: true, cite: Test, steps: [{{start: typical}}, {{add: credit * 1000 MW}}]}}
  standby: {{service: true, cite: Test, steps: [{{start: usual}}]}}
totals:
  both: {{of: [reserve, standby], cite: Test}}
backtests:
  covered: {{held: reserve, covers: error, cite: Test}}
"""
ESTIMATES = """\
format: 1
id: rough
inputs:
  load: {unit: MW, every: 1 h}
parameters:
  share: {value: 4%, assumed: A guess.}
rules:
  from_load: {estimates: error, assumed: Errors grow with load., steps: [{start: load * share}]}
"""
ON_ESTIMATES = "--data history.parquet --estimates rough.yaml"
OPTIONS = {"data": "history.parquet", "estimates": "rough.yaml"}
# Each command that computes: its words, and the same as a call.
COMPUTING = {
    "run": ("small.yaml", lambda **more: rb.run("small.yaml", **more)),
    "backtest": ("small.yaml", lambda **more: rb.backtest("small.yaml", **more)),
    "derive": ("small.yaml usual", lambda **more: rb.derive("small.yaml", "usual", **more)),
    "compare": ("small.yaml --posted posted.csv", lambda **more: rb.compare("small.yaml", posted="posted.csv", **more)),
    "sweep": ("small.yaml --vary share=1,2", lambda **more: rb.sweep("small.yaml", vary={"share": [1, 2]}, **more)),
    "explain": (
        "small.yaml reserve --month 3 --hour 4",
        lambda **more: rb.explain("small.yaml", "reserve", month=3, hour=4, **more),
    ),
    "redline": ("small.yaml more.yaml", lambda **more: rb.redline("small.yaml", "more.yaml", **more)),
}
# The others that write: their words with {} for what is written, and the same as a call.
WRITING = {
    "doc": ("small.yaml --out {}.md", lambda to: rb.doc("small.yaml", out=f"{to}.md")),
    "history": (
        "credit small.yaml --out {}.csv",
        lambda to: rb.parameter_history("credit", "small.yaml", out=f"{to}.csv"),
    ),
    "steps": ("add --out {}.md", lambda to: rb.list_steps("add", out=f"{to}.md")),
    "schema": ("--out {}.json", lambda to: rb.schema(out=f"{to}.json")),
    "new": ("{} --from small.yaml", lambda to: rb.new(to, "small.yaml")),
    "import": ("history.parquet --out {}", lambda to: rb.import_files("history.parquet", to)),
    "sample": ("--grid small --out {}", lambda to: rb.sample(to, grid="small")),
    "regress": (
        f"small.yaml {ON_ESTIMATES} --update --baseline {{}}.json",
        lambda to: rb.regress("small.yaml", **OPTIONS, update=True, baseline=f"{to}.json"),
    ),
}
FUNCTIONS = {"list": "list_specs", "steps": "list_steps", "history": "parameter_history", "import": "import_files"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hours = ",".join(map(str, range(1, 25)))
    write(Path("usual.csv"), f"month,{hours}\n" + "".join(f"{month}{',5' * 24}\n" for month in range(1, 13)))
    write(Path("small.yaml"), SPEC)
    write(Path("more.yaml"), SPEC.replace("id: small", "id: more").replace("10%", "20%"))
    write(Path("rough.yaml"), ESTIMATES)
    write(Path("posted.csv"), "service,year,mw\nreserve,2023,150\n")
    # Load is 1,000 MW until 2022, and 2,000 MW from then on.
    hourly_frame(2021, 2023, load=lambda starts: 1000 + 1000 * (starts.year > 2021)).to_parquet("history.parquet")


@pytest.fixture
def typed(command):
    return lambda line: command(*shlex.split(line))


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.mark.parametrize("name", [name for section in COMMANDS.values() for name in section])
def test_every_option_is_an_argument_of_the_function(name):
    function = getattr(rb, FUNCTIONS.get(name, name.replace("-", "_")))
    options = {one.name for one in main.get_command(None, name).params if isinstance(one, click.Option)}
    # --depth only trims the terminal's text, and --no-examples is examples=False. --changed picks the specs,
    # of which the function takes one.
    assert options - {"depth", "no_examples", "changed"} <= set(inspect.signature(function).parameters)
    # verify takes these two from the file.
    recorded = {"as_of", "min_coverage"} if name == "verify" else set()
    assert "data" not in options or {"estimates", "as_of", "date_order", "min_coverage"} <= options | recorded


@pytest.mark.parametrize("name", COMPUTING)
def test_a_computation_gives_the_same_files_notes_and_warnings(name, typed):
    words, call = COMPUTING[name]
    slip = {} if name == "redline" else {"parameters": {"credit": 0.5}}
    file = "result.csv" if name == "sweep" else "result.json"
    done = typed(
        f"{name} {words} {ON_ESTIMATES} --as-of 2024-01-01 --out a/{file} {'--set credit=0.5' if slip else ''}"
    )
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = call(**OPTIONS, **slip, as_of="2024-01-01", out=f"b/{file}")
    assert done.exit_code == 0, done.stderr
    assert files_in("a") == files_in("b") != {}
    assert [(one.category, one.filename) for one in caught] == [(rb.ReservebookWarning, __file__)] * len(slip)
    notes = found.attrs["notes"] if hasattr(found, "attrs") else found.notes
    assert [line for line in done.stderr.splitlines() if line.startswith("Note: ")] == [
        f"Note: {note}" for note in notes if not note.startswith("Warning: ")
    ]
    for warning in caught:
        said = str(warning.message).partition("warning: ")[2]
        assert "0.5%" in said
        assert done.stderr.count(said) == sum(said in note for note in notes) == 1
        assert any(said.encode() in content for content in files_in("a").values())


@pytest.mark.parametrize("name", WRITING)
def test_the_other_commands_write_the_same_files(name, typed):
    words, call = WRITING[name]
    assert typed(f"{name} {words.format('a/mine')}").exit_code == 0
    call("b/mine")
    assert files_in("a") == files_in("b") != {}


def test_check_and_list_say_what_their_functions_do(typed):
    for estimates in (None, "rough.yaml"):
        done = typed("check small.yaml --data history.parquet" + (" --estimates rough.yaml" if estimates else ""))
        assert done.exit_code == rb.check("small.yaml", "history.parquet", estimates=estimates).exit_code
        assert done.exit_code == (0 if estimates else 2)
    assert set(rb.list_specs()["id"]) <= set(typed("list").stdout.split())


@pytest.mark.parametrize("name", COMPUTING)
@pytest.mark.parametrize("out", ["", "--out result.html"])
def test_the_terminal_begins_with_what_was_estimated(name, out, typed):
    done = typed(f"{name} {COMPUTING[name][0]} {ON_ESTIMATES} {out.replace('html', 'csv') if name == 'run' else out}")
    first, measured, estimated = (done.stderr if out else done.stdout).splitlines()[:3]
    assert first.startswith("Rests on estimates.")
    assert (measured.strip(), estimated.strip()) == ("Measured: load.", "Estimated: error.")
    assert done.output.count("Rests on estimates.") == 1


def test_csv_on_standard_output_stays_csv(typed):
    done = typed(f"run small.yaml {ON_ESTIMATES} --hourly")
    assert done.stdout.startswith("interval_start,reserve,standby\n")
    assert done.stderr.startswith("Rests on estimates.")


def test_measured_data_is_not_called_estimated(typed):
    hourly_frame(2022, 2022, error=7).to_parquet("error.parquet")
    done = typed(f"run small.yaml {ON_ESTIMATES} --data error.parquet")
    assert done.exit_code == 0
    assert "estimate" not in done.output.lower()


def test_totals_are_shown_and_are_no_rows_of_the_csv(typed):
    # 4% of 2,000 MW, plus 100 MW, plus 5 MW of standby.
    def last_row(line, first_word):
        return [
            row.split() for row in typed(f"{line} {ON_ESTIMATES}").stdout.splitlines() if row.startswith(first_word)
        ][-1]

    assert last_row("run small.yaml", "both")[-2:] == ["185", "MW"]
    assert last_row("redline small.yaml more.yaml", "New") == ["New", "280.0", "5.0", "285.0"]
    assert rb.redline("small.yaml", "more.yaml", **OPTIONS).named_totals.loc["both"].tolist() == [185, 285, 100]
    assert rb.sweep("small.yaml", **OPTIONS, vary={"share": [1, 4]})["both"].tolist() == [125, 185]
    assert set(rb.run("small.yaml", **OPTIONS)["service"]) == {"reserve", "standby"}


def test_parameters_reach_the_estimates():
    assert rb.compute("small.yaml", **OPTIONS, parameters={"share": "1%"}).mean("reserve") == 120


def test_workers_follow_the_estimates_and_the_as_of_day():
    frame = rb.sweep("small.yaml", **OPTIONS, as_of="2022-01-01", vary={"share": [1, 2, 3]}, workers=2)
    assert frame["reserve"].tolist() == [110, 120, 130]
    assert (frame.attrs["as_of"], list(frame.attrs["estimated"])) == ("2022-01-01", ["error"])


@pytest.mark.parametrize("day", ["2022-01-01", date(2022, 1, 1), datetime(2022, 1, 1)])
def test_as_of_also_cuts_a_history_that_is_open(day):
    history = rb.open_history("history.parquet")
    assert rb.compute("small.yaml", history, estimates="rough.yaml", as_of=day).mean("reserve") == 140
    assert rb.compute("small.yaml", history, estimates="rough.yaml").mean("reserve") == 180


@pytest.mark.parametrize("day", ["7/1/2022", "2022-07", "2022-02-30", "0001-01-01", "", 2022, datetime(2022, 1, 1, 9)])
def test_as_of_takes_only_a_day(day):
    with pytest.raises(rb.ReservebookError, match="--as-of takes a day"):
        rb.run("small.yaml", **OPTIONS, as_of=day)


@pytest.mark.parametrize("option", ["--estimates rough.yaml", "--as-of 2022-01-01"])
def test_an_option_that_would_do_nothing_is_refused(option, typed):
    done = typed(f"redline small.yaml more.yaml {option}")
    assert done.exit_code == 2
    assert "needs a history: add --data" in done.stderr


def test_only_a_spec_without_inputs_runs_without_data(typed):
    write(Path("flat.yaml"), HEADER + "rules:\n  r: {service: true, cite: Test, steps: [{start: 1300 MW}]}\n")
    assert typed("run flat.yaml --out flat.json").exit_code == 0
    assert json.loads(Path("flat.json").read_text())["means"] == rb.run("flat.yaml").attrs["means"] == {"r": 1300}
    assert "1,300 MW" in typed("explain flat.yaml r --month 1 --hour 1").stdout
    refused = typed("run small.yaml")
    assert refused.exit_code == 2
    assert "small needs a history" in refused.stderr


def test_the_mean_of_a_limit_is_one_figure(typed):
    # 100 MW to June 10 and 400 MW after, so June is 300 MW: (5 x 100 + 300 + 6 x 400) / 12.
    write(
        Path("split.yaml"),
        HEADER
        + """\
parameters:
  most: {value: 100 MW, cite: Test}
rules:
  r: {service: true, cite: Test, steps: [{start: 1300 MW}]}
  limit: {reported_with: r, cite: Test, steps: [{start: most}]}
provisions:
  later:
    effective: 2023-06-11
    cite: Test
    parameters:
      most: {value: 400 MW, cite: Test}
""",
    )
    assert rb.compute("split.yaml").mean("limit") == pytest.approx(3200 / 12)
    assert typed("run split.yaml").stdout.split()[-2:] == ["266.7", "MW"]


@pytest.mark.parametrize("name", COMPUTING)
def test_a_refusal_ends_with_a_command_that_runs(name, typed, monkeypatch):
    monkeypatch.setattr("reservebook.spec.estimates.shipped_estimates", lambda: {"rough.yaml": Path("rough.yaml")})
    Path("history.parquet").rename("my history.parquet")
    line = f"{name} {COMPUTING[name][0].replace('share', 'credit')} --data 'my history.parquet'"
    refused = typed(line)
    assert refused.exit_code == 2
    assert refused.stderr.splitlines()[-1].strip() == f"reservebook {line} --estimates rough.yaml"
    assert typed(f"{line} --estimates rough.yaml").exit_code == 0


def test_a_long_list_of_assumptions_is_cut_but_keeps_what_was_set(typed):
    names = [f"p{number:02}" for number in range(20)]
    parameters = "".join(f"  {name}: {{value: 1 MW, assumed: A guess.}}\n" for name in names)
    rules = f"rules:\n  r: {{service: true, cite: Test, steps: [{{start: {' + '.join(names)}}}]}}\n"
    write(Path("many.yaml"), f"{HEADER}parameters:\n{parameters}{rules}")
    assert f"about: {', '.join(names[:12])}, p19 and 7 more." in typed("run many.yaml --set p19=2").stderr
