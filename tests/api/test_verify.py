import hashlib
import json
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import reservebook as rb
from reservebook.api import recording
from reservebook.reports.record.record_model import Record
from reservebook.reports.record.written_file import read_written, recorded
from tests.building import HEADER, hourly_frame, write

# Reserve is last year's mean load of 1,000 MW, times 12.34%, plus 10 MW: 133.4 MW in every cell.
SPEC = f"""\
{HEADER}inputs:
  load: {{unit: MW, every: 1 h}}
parameters:
  share: {{value: 12.34%, cite: Test}}
  margin: {{value: 10 MW, cite: "A --> <b>"}}
rules:
  typical: {{cite: Test, steps: [{{start: load}}, {{history: 1 year}}, {{mean: hour}}]}}
  reserve: {{service: true, cite: Test, steps: [{{start: typical * share}}, {{add: margin}}]}}
  standby: {{service: true, cite: Test, steps: [{{start: 7 MW}}]}}
"""
ESTIMATES = """\
format: 1
id: rough
inputs:
  demand: {unit: MW, every: 1 h}
parameters:
  ratio: {value: 50%, assumed: A guess.}
rules:
  from_demand: {estimates: load, assumed: A guess., steps: [{start: demand * ratio}]}
"""
DATA = "history.parquet"
RESULTS = ["plan.csv", "plan.json", "plan.xlsx"]
REDLINES = [f"redline.{kind}" for kind in ("json", "html", "md", "docx", "pdf")] + ["brief.docx"]
pytestmark = pytest.mark.filterwarnings("ignore::reservebook.ReservebookWarning")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(Path("small.yaml"), SPEC)
    write(Path("old.yaml"), SPEC.replace("id: small", "id: old").replace("10 MW", "0 MW"))
    hourly_frame(2022, 2022, load=1000).to_parquet(DATA)


def written(name, data=DATA, **options):
    if name in RESULTS:
        rb.run("small.yaml", data, out=name, **options)
    else:
        rb.redline("old.yaml", "small.yaml", data, out=name, brief=name.startswith("brief"), **options)
    return Path(name)


def alter(path, old, new):
    """Replace the first match in what a reader sees, and leave all else as it is."""
    if path.suffix == ".pdf":
        from pypdf import PdfWriter

        writer = PdfWriter(clone_from=path)
        drawn = writer.pages[0].get_contents()
        drawn.set_data(drawn.get_data().replace(old.encode(), new.encode(), 1))
        writer.pages[0].replace_contents(drawn)
        writer.write(path)
    elif path.suffix in (".docx", ".xlsx"):
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        main = "word/document.xml" if path.suffix == ".docx" else "xl/worksheets/sheet1.xml"
        parts[main] = parts[main].replace(old.encode(), new.encode(), 1)
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in parts.items():
                archive.writestr(name, content)
    else:
        path.write_text(path.read_text().replace(old, new, 1))


def differing(name, data=DATA, **given):
    return list(rb.verify(name, data, **given).mismatches)


@pytest.mark.parametrize("name", RESULTS + REDLINES)
def test_each_format_passes_and_then_tells_the_file_from_the_spec_and_the_data(name, tmp_path):
    content = written(name).read_bytes()
    assert written(name).read_bytes() == content
    assert str(tmp_path) not in rb.verify(name, DATA).record.model_dump_json()
    assert differing(name) == []
    assert rb.verify(name, hourly_frame(2022, 2022, load=1001)).mismatches == {
        "data": "The values of load are not those recorded."
    }
    write(Path("small.yaml"), SPEC.replace("12.34%", "13%"))
    assert differing(name) == ["spec"]
    # A brief gives whole MW.
    alter(
        Path(name), *{"redline.pdf": ("(133)", "(183)"), "brief.docx": (">133<", ">183<")}.get(name, ("133.4", "183.4"))
    )
    assert differing(name) == ["file", "spec"]
    write(Path("small.yaml"), SPEC)
    found = rb.verify(name, DATA)
    assert list(found.mismatches) == ["file"]
    [difference] = found.differences
    assert ("183" in difference.written, "133" in difference.recomputed) == (True, True)


@pytest.mark.parametrize(
    ("name", "place"),
    [("plan.csv", "reserve, 2023-01-01, hour ending 1, mw"), ("plan.xlsx", "sheet 'reserve', cell B5")],
)
def test_the_command_names_the_cell_and_writes_nothing(command, tmp_path, name, place):
    alter(written(name), "133.4", "183.4")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    done = command("verify", name, "--data", DATA)
    assert done.exit_code == 1
    assert f"{place}: the file has 183.4; recomputed, 133.4" in done.stdout
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("name", [*RESULTS, "redline.html", "redline.pdf"])
def test_every_option_is_recorded(name):
    write(Path("rough.yaml"), ESTIMATES)
    hourly_frame(2020, 2022, demand=2000).to_parquet(DATA)
    prices = hourly_frame(2021, 2021, reserve_price=2)
    own = {"hourly": True} if name in RESULTS else {"shapley": True}
    settings = {"services": "reserve", "parameters": {"share": "20%", "ratio": "40%"}, "min_coverage": 0.5}
    written(name, year=2022, estimates="rough.yaml", as_of="2021-12-20", prices=prices, **settings, **own)
    assert differing(name, prices=prices) == []
    assert differing(name, prices=prices.assign(reserve_price=3)) == ["prices"]
    with pytest.raises(rb.ReservebookError, match="Give --prices"):
        rb.verify(name, DATA)
    write(Path("rough.yaml"), ESTIMATES.replace("demand * ratio", "demand * ratio * 2"))
    assert differing(name, prices=prices) == ["estimates"]


@pytest.mark.parametrize("name", ["plan.xlsx", "redline.html", "redline.pdf"])
def test_the_spec_and_the_history_may_move(name, monkeypatch):
    written(name)
    for folder in ("elsewhere", "rules"):
        Path(folder).mkdir()
    Path("small.yaml").rename("rules/moved.yaml")
    pd.read_parquet(DATA).to_csv("a much longer name.csv", index=False)
    monkeypatch.chdir("elsewhere")
    option = "spec" if name in RESULTS else "new"
    with pytest.raises(rb.ReservebookError, match=f"Cannot find the spec small.*--{option} PATH"):
        rb.verify(f"../{name}", f"../{DATA}")
    assert differing(f"../{name}", "../a much longer name.csv", **{option: "../rules/moved.yaml"}) == []


def test_a_spec_is_read_from_its_commit_and_may_be_given_as_one():
    commit = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org", "commit", "-qam", "Edit"]
    for words in (["git", "init", "-q"], ["git", "add", "small.yaml"], commit):
        subprocess.run(words, check=True)
    written("plan.json")
    write(Path("small.yaml"), SPEC.replace("10 MW", "20 MW"))
    rb.redline("small.yaml@HEAD", "small.yaml", DATA, out="change.md")
    subprocess.run(commit, check=True)
    assert differing("change.md") == []
    assert differing("plan.json", spec="small.yaml@HEAD~1") == []


def test_a_csv_may_be_saved_by_a_spreadsheet_but_not_lose_or_repeat_a_row():
    path = written("plan.csv")
    lines = path.read_text().splitlines()
    text = re.sub(r"(\d{4})-(\d\d)-(\d\d)", r"\3.\2.\1", ",\r\n".join(lines)).replace("2023-01,", "Jan-23,")
    path.write_text(text.replace(",", ";").replace("133.4", "133,40"), encoding="utf-8-sig")
    assert differing(path) == []
    assert differing(path, hourly_frame(2022, 2022, load=1001)) == ["data"]
    for rows, same in ((lines[:0:-1], True), (lines[2:], False), ([lines[1] + "1", *lines[1:]], False)):
        path.write_text("\n".join([lines[0], *rows]))
        assert rb.verify(path, DATA).passed == same


def test_a_workbook_may_be_saved_again():
    openpyxl.load_workbook(written("plan.xlsx", hourly=True)).save("plan.xlsx")
    assert rb.verify("plan.xlsx", DATA).notes == ()
    assert differing("plan.xlsx") == []


@pytest.mark.parametrize("name", ["plan.xlsx", "brief.docx"])
def test_libreoffice_keeps_the_record(soffice, tmp_path, name):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run([soffice, profile, "--convert-to", name[-4:], "--outdir", "saved", written(name)], check=True)
    found = rb.verify(f"saved/{name}", DATA)
    assert (found.mismatches, found.differences, found.notes) == ({}, (), ())


def test_what_stands_beside_a_csv_counts_too():
    written("plan.csv")
    alter(Path("plan.about.json"), "133.4", "183.4")
    assert rb.verify("plan.about.json", DATA).to_frame()["place"].tolist() == [".about.json, means.reserve"]


@pytest.mark.parametrize("change", ["<style>td { display: none }</style></head>", "</head><p>Approved</p>"])
def test_markup_and_added_text_are_caught(change):
    alter(written("redline.html"), "</head>", change)
    assert differing("redline.html") == ["file"]


def test_text_after_the_record_is_caught():
    path = written("redline.md")
    path.write_text(path.read_text() + "\nThe total is 5 MW.\n")
    assert differing(path) == ["file"]


def forge(path, old, new):
    """Alter a figure, and make the file's fingerprints fit."""
    file = read_written([path.read_bytes()], "json", "")
    content = (json.dumps(file.json, indent=1, ensure_ascii=False) + "\n").replace(old, new, 1).encode()
    path.write_bytes(recorded([content], "json", Record(**file.record))[0])


def test_a_figure_is_caught_even_if_the_fingerprints_were_made_to_fit():
    forge(written("plan.json"), "133.4", "183.4")
    assert differing("plan.json") == ["file"]


def test_another_package_is_a_mismatch_only_if_it_gives_other_figures(monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(recording, "__version__", "0.1.9")
        written("plan.json")
    found = rb.verify("plan.json", DATA)
    assert (found.passed, "reservebook 0.1.9 wrote it" in found.notes[0]) == (True, True)
    forge(Path("plan.json"), "133.4", "183.4")
    assert differing("plan.json") == ["package"]


def test_a_history_that_lacks_an_input_differs():
    written("plan.json")
    assert differing("plan.json", hourly_frame(2022, 2022, wind=1)) == ["data"]


def test_an_edited_account_is_a_change_to_the_spec():
    account = "format: 1\nsince: old\nchanges:\n  - {says: Add a margin., why: Safety., cite: Test, covers: [margin]}\n"
    write(Path("small.changes.yaml"), account)
    written("redline.md")
    write(Path("small.changes.yaml"), f"# A comment\n{account}")
    assert differing("redline.md") == []
    write(Path("small.changes.yaml"), account.replace("Add a margin", "Add nothing"))
    assert differing("redline.md") == ["spec"]


def test_templates_come_from_the_user():
    write(Path("own/redline.md.j2"), "{{ report.title }}")
    written("redline.md", templates="own")
    assert differing("redline.md", templates="own") == []
    with pytest.raises(rb.ReservebookError, match="Give --templates"):
        rb.verify("redline.md", DATA)
    write(Path("own/redline.md.j2"), "{{ report.title }}!")
    assert differing("redline.md", templates="own") == ["templates"]


def test_a_folder_of_templates_keeps_the_fingerprint_that_stored_records_hold():
    """It is of each template's length and text, in the order of their paths, whatever their line ends."""
    for name, text in {
        "redline.md.j2": "{{ report.title }}",
        "a/b.css": "p\r\n",
        "a.css": "q",
        "notes.txt": "r",
    }.items():
        Path("own", name).parent.mkdir(exist_ok=True)
        Path("own", name).write_bytes(text.encode())
    written("redline.md", templates="own")
    record = read_written([Path("redline.md").read_bytes()], "md", "redline.md").record
    assert record["templates"]["fingerprint"] == hashlib.sha256(b"1:q2:p\n18:{{ report.title }}").hexdigest()[:16]


@pytest.mark.parametrize(
    ("edit", "code"),
    [
        (lambda record: record["options"].update(out="stolen.csv"), 2),
        (lambda record: record.update(command="sample"), 2),
        (lambda record: record["specs"][0].update(commit="--output=stolen.csv"), 2),
        (lambda record: record["specs"][0].update(day="2023-13-45"), 2),
        (lambda record: record["specs"].append(record["specs"][0]), 2),
        (lambda record: record["options"].update(year=2024), 1),
        (lambda record: record["options"].update(min_coverage=0.1), 1),
    ],
)
def test_an_edited_record_is_refused_or_caught(command, edit, code):
    content = json.loads(written("plan.json").read_text())
    edit(content["record"])
    write(Path("plan.json"), json.dumps(content))
    assert command("verify", "plan.json", "--data", DATA).exit_code == code
    assert not Path("stolen.csv").exists()


@pytest.mark.parametrize("kind", ["csv", "json", "xlsx", "html", "md", "docx", "pdf", "txt"])
@pytest.mark.parametrize("content", ["", "{}", "[1]", "a,b\n1,2\n"])
def test_a_file_that_records_nothing_exits_2(command, kind, content):
    done = command("verify", write(Path(f"notes.{kind}"), content), "--data", DATA)
    assert (done.exit_code, f"notes.{kind}" in done.stderr) == (2, True)


@pytest.mark.parametrize("name", [*RESULTS, "redline.json"])
def test_a_file_of_release_0_1_verifies_by_its_figures(name):
    shutil.copytree(Path(__file__).parent / "written_by_0_1", ".", dirs_exist_ok=True)
    found = rb.verify(name, DATA)
    assert (found.passed, "only its figures" in found.notes[-1]) == (True, True)
    assert differing(name, hourly_frame(2022, 2022, load=1001)) == ["data"]
    alter(Path(name), "133.4", "183.4")
    found = rb.verify(name, DATA)
    assert ("file" in found.mismatches, [one.written for one in found.differences]) == (True, ["183.4"])
