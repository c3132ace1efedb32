"""Following a page of the manual as a reader would."""

import re
import shlex
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def follow(text, command):
    """Run a page's commands in the current folder, saving each YAML block under the file name last mentioned."""
    for block in re.finditer(r"```(sh|yaml)\n(.*?)```", text, re.DOTALL):
        if block[1] == "yaml":
            Path(re.findall(r"`(\S+\.yaml)`", text[: block.start()])[-1]).write_text(block[2], encoding="utf-8")
            continue
        for line in block[2].splitlines():
            program, *words = shlex.split(line)
            done = command(*words)
            assert (program, done.exit_code) == ("reservebook", 0), f"{line}\n{done.stderr}"
