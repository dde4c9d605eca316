"""Builds and runs Palgol programs for the end-to-end tests.

PALGOL_BUILD names the build folder (default: build). A `program` is the name of a shipped
program, such as "sv", or the Path of a .pal file; `source` makes one from text.
"""

import fcntl
import functools
import hashlib
import json
import math
import os
import signal
import subprocess
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pytest

Program = str | Path
Argument = str | Path | int | float
Environment = Mapping[str, str]

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "programs"
BUILD = Path(os.environ.get("PALGOL_BUILD", ROOT / "build")).resolve()
PALGOLC = BUILD / "bin" / "palgolc"


def cmake_setting(name: str) -> str:
    """A value from the build folder's CMake cache; empty where there is none."""
    cache = BUILD / "CMakeCache.txt"
    lines = cache.read_text().splitlines() if cache.exists() else []
    return next((line.split("=", 1)[1] for line in lines if line.startswith(name + ":")), "")


MPIEXEC = cmake_setting("MPIEXEC_EXECUTABLE")
SANITIZED = cmake_setting("PALGOL_SANITIZE") == "ON"
TIMEOUT = 300.0 if SANITIZED else 120.0


def scratch() -> Path:
    """The session's folder, which conftest.py makes and all workers share."""
    return Path(os.environ["PALGOL_TEST_SCRATCH"])


def shared(relative: str) -> Path:
    """A path in the public data beside the checkout, such as "data/real"; skips if absent."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"{path} is absent")
    return path


def parse_value(text: str) -> Any:
    """A cell of a result as a bool, int, float, tuple or list; a name stays a str."""
    if text[:1] + text[-1:] in ("()", "[]"):
        items, depth, start = [], 0, 1
        for at, character in enumerate(text):
            depth += (character in "([") - (character in ")]")
            if (character == "," and depth == 1) or (depth == 0 and at > start):
                items.append(parse_value(text[start:at]))
                start = at + 1
        return tuple(items) if text[0] == "(" else items
    if text in ("true", "false"):
        return text == "true"
    try:
        return int(text) if str(int(text)) == text else text
    except ValueError:
        try:
            return float(text)
        except ValueError:
            return text


def close(left: Any, right: Any, tolerance: float = 1e-9) -> bool:
    """Equality of parsed values, or of dicts of them, up to the rounding of floats."""
    if isinstance(left, dict) and isinstance(right, dict):
        return list(left) == list(right) and close([*left.values()], [*right.values()], tolerance)
    if isinstance(left, (list, tuple)) and isinstance(right, (list, tuple)):
        return len(left) == len(right) and all(close(a, b, tolerance) for a, b in zip(left, right))
    kinds = {type(left), type(right)}
    if float in kinds and kinds <= {int, float}:
        return math.isclose(left, right, rel_tol=tolerance, abs_tol=1e-12)
    return bool(left == right)


@dataclass
class Outcome:
    """A finished command. The table is standard output, read as tab-separated results."""

    status: int
    stdout: str
    stderr: str
    stats: dict[str, Any] = field(default_factory=dict)

    @property
    def header(self) -> list[str]:
        return self.stdout.split("\n", 1)[0].split("\t")

    @functools.cached_property
    def table(self) -> dict[Any, list[Any]]:
        """Each vertex's parsed outputs, in the order of the rows."""
        rows = [line.split("\t") for line in self.stdout.split("\n")[1:-1]]
        return {parse_value(row[0]): [parse_value(cell) for cell in row[1:]] for row in rows}

    def column(self, name: str | None = None) -> dict[Any, Any]:
        """One output by vertex; the first unless it is named."""
        index = 0 if name is None else self.header.index(name) - 1
        return {vertex: row[index] for vertex, row in self.table.items()}


def execute(
    *command: Argument,
    status: int | None = 0,
    stdin: str | bytes = b"",
    env: Environment | None = None,
    cwd: Path | None = None,
    timeout: float = TIMEOUT,
) -> Outcome:
    """Runs a command, with `env` added, and asserts its exit status unless that is None."""
    words = [str(word) for word in command]
    pipe = subprocess.PIPE
    with subprocess.Popen(
        words, stdin=pipe, stdout=pipe, stderr=pipe, cwd=cwd, env={**os.environ, **(env or {})},
        start_new_session=True,
    ) as process:
        try:
            data = stdin.encode() if isinstance(stdin, str) else stdin
            streams = process.communicate(data, timeout)
        except BaseException:
            os.killpg(process.pid, signal.SIGKILL)
            raise
    out, err = (stream.decode(errors="surrogateescape") for stream in streams)
    assert "Sanitizer" not in err and ": runtime error: " not in err, err
    assert status in (None, process.returncode), f"{words} exited with {process.returncode}:\n{err}"
    return Outcome(process.returncode, out, err)


def palgolc(*arguments: Argument, **how: Any) -> Outcome:
    """Runs palgolc; `how` is as for `execute`."""
    return execute(PALGOLC, *arguments, **how)


def _folder_for(*key: object) -> Path:
    folder = scratch() / hashlib.sha256(repr(key).encode()).hexdigest()[:20]
    folder.mkdir(exist_ok=True)
    return folder


def source(text: str, name: str = "example") -> Path:
    """A file NAME.pal that holds `text`."""
    folder = _folder_for("source", name, text)
    draft = folder / str(os.getpid())
    draft.write_bytes(text.encode())
    return draft.replace(folder / f"{name}.pal")


def program_path(program: Program) -> Path:
    return PROGRAMS / f"{program}.pal" if isinstance(program, str) else program


def write_graph(path: Path, edges: Iterable[Sequence[object]]) -> Path:
    """Writes an edge list, a row of (source, target) or (source, target, weight) a line."""
    path.write_text("".join(" ".join(map(str, edge)) + "\n" for edge in edges))
    return path


def build(program: Program, *options: Argument, cflags: str = "-O0") -> Path:
    """The job for `palgolc PROGRAM OPTIONS`, built once in a session.

    `cflags` goes to the C compiler: "-O0" builds fastest, and "" is what users get.
    """
    path = program_path(program)
    folder = _folder_for("job", path.name, path.read_bytes(), options, cflags)
    job = folder / path.stem
    with open(folder / ".lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not job.exists():
            palgolc(path, "-o", job, *options, env={"PALGOL_CFLAGS": cflags})
    return job


def launcher(ranks: int) -> list[Argument]:
    """What goes before a job on a command line."""
    return [MPIEXEC, "-n", ranks] if ranks > 1 else []


def _with_stats(*command: Argument, **how: Any) -> Outcome:
    if "--stats" in command:
        return execute(*command, **how)
    with tempfile.TemporaryDirectory(dir=scratch()) as folder:
        path = Path(folder) / "stats.json"
        outcome = execute(*command, "--stats", path, **how)
        if path.exists():
            outcome.stats = json.loads(path.read_text())
    return outcome


def run(
    program: Program,
    *arguments: Argument,
    ranks: int = 1,
    options: Sequence[Argument] = (),
    cflags: str = "-O0",
    **how: Any,
) -> Outcome:
    """Builds with palgolc's `options`, and runs with the job's `arguments`. Fills in `stats`."""
    job = build(program, *options, cflags=cflags)
    return _with_stats(*launcher(ranks), job, *arguments, **how)


def interpret(program: Program, *arguments: Argument, **how: Any) -> Outcome:
    """As `run`, in the reference interpreter."""
    return _with_stats(PALGOLC, "run", "--interpret", program_path(program), *arguments, **how)
