"""Follows the tutorial as a reader would, and holds each command's output against the page."""

import doctest
import re
import shlex
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "tutorial.md"
ACTIONS = re.compile(
    r"^Make `(?P<file>[^`]+)` read:\n\n```yaml\n(?P<content>.*?)^```"
    r"|^In `(?P<edited>[^`]+)`, change `(?P<old>[^`]+)` to `(?P<new>[^`]+)`"
    r"|^\$ reservebook (?P<words>[^\n#]+)(?:# exits (?P<code>\d))?\n(?P<shown>.*?)(?=^\$ |^```)",
    re.MULTILINE | re.DOTALL,
)


def test_the_tutorial_does_what_it_shows(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page, ran = PAGE.read_text(encoding="utf-8"), []
    for action in ACTIONS.finditer(page):
        if action["file"]:
            Path(action["file"]).write_text(action["content"], encoding="utf-8")
        elif action["edited"]:
            path = Path(action["edited"])
            path.write_text(path.read_text(encoding="utf-8").replace(action["old"], action["new"]), encoding="utf-8")
        else:
            words = shlex.split(action["words"])
            done = command(*words)
            report = f"reservebook {action['words']}\n{done.output}"
            assert done.exit_code == int(action["code"] or 0), report
            # A line of dots may stand for no line at all.
            shown = re.sub(r"^\.\.\.\n", "...", action["shown"], flags=re.MULTILINE)
            assert doctest.OutputChecker().check_output(shown, done.output, doctest.ELLIPSIS), report
            ran.append(words[0])
    assert len(ran) == page.count("\n$ ")
    assert set(ran) == {"sample", "new", "check", "explain", "regress", "redline"}
    assert "3,000" in Path("redline.html").read_text(encoding="utf-8")
