"""Follows the examples of the manual from top to bottom, in an empty folder, as a reader would.

    ```palgol          saved as NAME.pal if its first line is `# NAME.pal`; otherwise checked, as a
                       program or as the body of a step; skipped if marked `fragment`
    ```text NAME       saved as that file
    ```console         each `$ command` is run, and must print the lines below it: on standard
                       output, or on standard error if it fails or prints nothing else.
                       Runs of blanks are alike, and a line `...` stands for any lines.
"""

import os
import re
import textwrap
from pathlib import Path

import pytest

import harness


def squeezed(text: str) -> str:
    return "".join(" ".join(line.split()) + "\n" for line in text.splitlines())


def matches(expected: str, printed: str) -> bool:
    lines = squeezed(expected).splitlines(keepends=True)
    pattern = "".join(r"(?:.*\n)*" if line == "...\n" else re.escape(line) for line in lines)
    return re.fullmatch(pattern, squeezed(printed)) is not None


def follow_program(text: str, folder: Path) -> None:
    named = re.match(r"# (\w+\.pal)\b", text)
    if named:
        (folder / named[1]).write_text(text)
        return
    if not re.search(r"^(for \w+ in V|do)\b", text, re.MULTILINE):
        text = f"for v in V\n{textwrap.indent(text, '  ')}end\n"
    harness.palgolc("--check", harness.source(text))


def follow_commands(text: str, folder: Path) -> int:
    env = {"PATH": f"{harness.PALGOLC.parent}:{os.environ['PATH']}", "PALGOL_CFLAGS": "-O0"}
    sessions = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE)
    for command, expected in sessions:
        status = 1 if "error: " in expected else 0
        outcome = harness.execute("sh", "-c", command, cwd=folder, env=env, status=status)
        printed = outcome.stdout if status == 0 and outcome.stdout else outcome.stderr
        assert not expected or matches(expected, printed), f"$ {command}\n{printed}"
    return len(sessions)


@pytest.mark.parametrize("page", ["language.md", "tutorial.md"])
def test_examples(page, tmp_path):
    (tmp_path / "examples").symlink_to(harness.ROOT / "examples")
    text = (harness.ROOT / "docs" / page).read_text()
    commands = 0
    for kind, label, block in re.findall(r"^```(\w*) ?(.*)\n((?:.*\n)*?)```$", text, re.MULTILINE):
        if kind == "palgol" and label != "fragment":
            follow_program(block, tmp_path)
        elif kind == "text" and label:
            (tmp_path / label).write_text(block)
        elif kind == "console":
            commands += follow_commands(block, tmp_path)
    assert commands == len(re.findall(r"^\$ ", text, re.MULTILINE)) > 0
