"""Runs the programs in tests/lang, which carry their expected results in comments.

    # graph: 1 2 0.5; 2 3         the edges, in place of GRAPH below
    # options: -p n=3             for the job
    # input Field: 1 true; 2 no   the lines of an input file
    # expect Field: 0 1 inf       a column, in ascending order of id; or a whole-graph value
    let n = 1 + 2  # expect: 3    the same, for what this line defines or writes
    # expect columns: A B         the header; without it, what is expected is made the output
    # expect iterations: 4 1      of each loop, in source order
    ...  # with OPTIONS, error: TEXT      a run of its own, which must fail at this line

A C file of the same name is linked in. Each program runs in the interpreter, and compiled.
"""

import functools
import math
import re
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

import harness

GRAPH = "1 2 0.5; 1 3 2; 2 3 1; 3 1 4; 3 10 1.5; 20 20 3"
FOLDER = harness.ROOT / "tests" / "lang"
each_program = pytest.mark.parametrize(
    "path", sorted(FOLDER.glob("*/*.pal")), ids=lambda path: f"{path.parent.name}/{path.stem}"
)


class Case:
    def __init__(self, path: Path, folder: Path) -> None:
        text = path.read_text()
        self.expected = dict(re.findall(r"# expect (\w+): (.*)", text))
        self.expected.update(
            re.findall(r"^\s*(?:let|local|remote) (\w+).*# expect: (.*)", text, re.MULTILINE)
        )
        assert len(self.expected) == text.count("# expect"), "an expectation is lost or repeated"
        self.columns = self.expected.pop("columns", None)
        self.iterations = self.expected.pop("iterations", None)
        self.errors = [
            (match[1].split(), f"{path.name}:{number}: error: {match[2]}")
            for number, line in enumerate(text.split("\n"), 1)
            if (match := re.search(r"# with (.*?), error: (.*)", line))
        ]
        assert self.expected or self.columns or self.errors
        if self.expected and not self.columns:
            margin = " " * (len(text) - len(text.lstrip(" ")))
            text += f"{margin}output {', '.join(self.expected)}\n"
        self.program = harness.source(text, path.stem)
        self.c_files = list(path.parent.glob(path.stem + ".c"))
        self.arguments = self.job_arguments(text, folder)

    @staticmethod
    def job_arguments(text: str, folder: Path) -> list[harness.Argument]:
        def file_of(name: str, lines: str) -> Path:
            (folder / name).write_text(lines.replace("; ", "\n") + "\n")
            return folder / name

        edges = re.search(r"# graph: (.*)", text)
        arguments: list[harness.Argument] = [file_of("graph.txt", edges[1] if edges else GRAPH)]
        for options in re.findall(r"# options: (.*)", text):
            arguments += options.split()
        for name, lines in re.findall(r"# input (\w+): (.*)", text):
            arguments += ["--input", f"{name}={file_of(name, lines)}"]
        return arguments

    def check_results(self, outcome: harness.Outcome) -> None:
        if self.columns:
            assert outcome.header[1:] == self.columns.split()
        if self.iterations:
            counts = [str(loop["iterations"]) for loop in outcome.stats["loops"]]
            assert counts == self.iterations.split()
        rows = [line.split("\t") for line in outcome.stdout.splitlines()]
        found = {column[0]: " ".join(column[1:]) for column in zip(*rows)}
        for name, text in self.expected.items():
            if name[0].isupper():
                assert found[name] == text, name
            else:
                value = outcome.stats["results"][name]
                assert harness.close(value, as_json(harness.parse_value(text))), f"{name} = {value}"

    def check(self, run: Callable[..., harness.Outcome]) -> None:
        if self.expected or self.columns:
            self.check_results(run(*self.arguments))
        for options, message in self.errors:
            outcome = run(*self.arguments, *options, status=1)
            assert outcome.stdout == ""
            assert outcome.stderr.count("error: ") == 1, outcome.stderr
            assert message in outcome.stderr


def as_json(value: Any) -> Any:
    if isinstance(value, (list, tuple)):
        return [as_json(item) for item in value]
    return str(value) if isinstance(value, float) and math.isinf(value) else value


@pytest.mark.sanitize
@each_program
def test_interpreted(path, tmp_path):
    case = Case(path, tmp_path)
    case.check(functools.partial(harness.interpret, case.program, *case.c_files))


@each_program
def test_compiled(path, tmp_path):
    case = Case(path, tmp_path)
    for ranks in (1, 3):
        case.check(functools.partial(harness.run, case.program, ranks=ranks, options=case.c_files))


def test_draws_follow_the_seed_alone(tmp_path):
    case = Case(FOLDER / "random" / "draws.pal", tmp_path)
    program = harness.source(case.program.read_text() + "output Draws, draws\n")
    graph = case.arguments[0]
    reference = harness.interpret(program, graph, "--seed", 1)
    compiled = harness.run(program, graph, "--seed", 1, ranks=3)
    assert compiled.stdout == reference.stdout
    assert compiled.stats["results"] == reference.stats["results"]
    assert harness.interpret(program, graph, "--seed", 2).stdout != reference.stdout


@pytest.mark.parametrize("body", ["let x = 1", "for v in V\n    local A[v] += 1\n  end"])
def test_the_interpreter_gives_up_at_max_supersteps(body, tmp_path):
    program = harness.source(f"do\n  {body}\nuntil false\n")
    graph = harness.write_graph(tmp_path / "graph.txt", [(1, 2)])
    outcome = harness.interpret(program, graph, "--max-supersteps", 50, status=1)
    assert "--max-supersteps" in outcome.stderr


def test_the_interpreter_appends_at_a_hub(tmp_path):
    program = harness.source(
        "for v in V\n  for (e <- Out[v])\n    local Ids[v] ++= [e.id]\nend\n"
        "let total = sum(Ids[0])\noutput total\n"
    )
    graph = harness.write_graph(tmp_path / "star.txt", [(0, leaf) for leaf in range(1, 50_001)])
    assert harness.interpret(program, graph).stats["results"] == {"total": 50_000 * 50_001 // 2}


def test_the_interpreter_names_a_missing_extern(tmp_path):
    program = harness.source("extern no_such_function(): int\nlet x = no_such_function()\n")
    graph = harness.write_graph(tmp_path / "graph.txt", [(1, 2)])
    outcome = harness.interpret(program, graph, status=1)
    assert "example.pal:1:" in outcome.stderr and "no_such_function" in outcome.stderr


@pytest.mark.no_sanitize
@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_generated_c_has_no_warning(compiler, tmp_path):
    if shutil.which(compiler) is None:
        pytest.skip(f"{compiler} is not installed")
    files = []
    for path in [*FOLDER.glob("*/*.pal"), *harness.PROGRAMS.glob("*.pal")]:
        files.append(tmp_path / f"{path.parent.name}_{path.stem}.c")
        files[-1].write_text(harness.palgolc("--emit=c", path).stdout)
    harness.execute(
        compiler, "-std=c11", "-D_GNU_SOURCE", "-Wall", "-Wextra", "-Werror", "-fsyntax-only",
        "-I", harness.ROOT / "runtime", *files,
    )
