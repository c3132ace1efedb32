import subprocess

import pytest

from reservebook.errors import ReservebookError
from reservebook.spec.load import load_spec
from reservebook.spec.revisions import load_revision
from tests.analysis.diff.drafts import EDITS, Draft


def git(*words):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    return subprocess.run(["git", *identity, *words], check=True, capture_output=True, text=True).stdout.strip()


def commit():
    git("add", ".")
    git("commit", "-m", "A version")


@pytest.fixture
def repository(tmp_path, monkeypatch):
    """A spec and an amendment, committed, and then changed in a parameter and in a table."""
    monkeypatch.chdir(tmp_path)
    git("init")
    draft = Draft()
    EDITS["provision"](draft, 6)
    draft.write(tmp_path / "my spec")
    (tmp_path / "more.yaml").write_text("format: 1\nid: more\nextends: ./my spec\n")
    (tmp_path / "shipped.yaml").write_text("format: 1\nid: mine\nextends: pnm-2025\n")
    commit()
    committed = load_spec("my spec")
    draft.cells[1, 1] = 9
    draft.set(share="12%").write(tmp_path / "my spec")
    return committed


@pytest.mark.parametrize(
    "reference", ["my spec@HEAD", "my spec/methodology.yaml@HEAD@{0}", "HEAD:my spec", "HEAD:my spec/methodology.yaml"]
)
def test_a_revision_is_the_spec_as_committed(repository, reference):
    found = load_revision(reference)
    assert found.fingerprint == repository.fingerprint != load_revision("my spec").fingerprint
    assert found.label == f"small (commit {git('rev-parse', 'HEAD')[:10]})"


def test_what_it_extends_is_taken_from_the_same_revision(repository):
    commit()
    earlier = load_revision("more.yaml@HEAD~1").final
    assert (earlier.scope.shown("share"), earlier.tables["shape"].data.values[0, 0]) == ("10%", 5)
    assert load_revision("shipped.yaml@HEAD").final.services == load_spec("pnm-2025").final.services


def test_a_date_still_freezes_provisions(repository):
    assert load_revision("my spec@HEAD@2023-01-01").final.scope.shown("total") == "500 MW"
    assert load_revision("my spec@2023-07-01").final.scope.shown("total") == "700 MW"


def test_a_spec_since_removed_is_found_by_its_old_path(repository):
    git("rm", "-rf", "my spec")
    assert load_revision("HEAD:my spec").fingerprint == repository.fingerprint


@pytest.mark.parametrize(
    ("reference", "words"),
    [
        ("my spec@nowhere", "'nowhere' is neither a date, such as 2023-06-10, nor a revision"),
        ("my spec@--help", "'--help' is neither a date"),
        ("my spec@2023-02-30", "2023-02-30"),
        ("HEAD:other.yaml", "The revision HEAD has no spec at other.yaml"),
        ("other@HEAD", "'other' is neither a file nor a shipped spec"),
    ],
)
def test_a_bad_reference_says_why(repository, reference, words):
    with pytest.raises(ReservebookError, match=words):
        load_revision(reference)


def test_a_mistake_in_a_revision_is_placed_in_that_revision(repository, tmp_path):
    (tmp_path / "more.yaml").write_text("format: 1\nid: more\nextends: ./my spec\nremove: [nothing]\n")
    commit()
    with pytest.raises(ReservebookError, match=r"HEAD:more\.yaml:4"):
        load_revision("more.yaml@HEAD")


def test_outside_a_repository_it_says_so(tmp_path, monkeypatch):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path))
    with pytest.raises(ReservebookError, match="is not in a git repository"):
        load_revision(f"{Draft().write(tmp_path / 'own')}@HEAD")
