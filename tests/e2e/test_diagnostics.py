"""Each program in tests/diagnostics is refused with exactly the text in the .stderr beside it."""

import pytest

import harness

FOLDER = harness.ROOT / "tests" / "diagnostics"


@pytest.mark.parametrize(
    "path", sorted(FOLDER.glob("*/*.pal")), ids=lambda path: f"{path.parent.name}/{path.stem}"
)
def test_diagnostic(path):
    outcome = harness.palgolc("--check", path.name, cwd=path.parent, status=1)
    assert outcome.stderr == path.with_suffix(".stderr").read_text()
    assert outcome.stdout == ""


@pytest.mark.parametrize(
    "content, message",
    [
        (b"let x = 1\nlet\0", "2:4: error: a zero byte"),
        (b"\xff\xfel\0\0\xd8", "1:1: error: the file is damaged UTF-16"),
        (b"let x = \x1b[2J", "1:9: error: a control character"),
        (b"let x = \x1b[2J", "  let x = ?[2J\n"),
        (b"# caf\xe9\nlet x = [e | e \xa1\xfb xs]", "2:16: error: this character is not ASCII"),
    ],
)
def test_bytes_that_are_not_text(content, message, tmp_path):
    (tmp_path / "binary.pal").write_bytes(content)
    assert message in harness.palgolc("--check", tmp_path / "binary.pal", status=1).stderr
