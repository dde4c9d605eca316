"""One seed's program, built in one way, and held against the interpreter on a few graphs.

Building costs most, and a launch under MPI next. So a seed builds once, runs with every plan on one
rank, and once on several. The ways of building and the rank counts take turns from seed to seed.
"""

import json
import shutil
import subprocess
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

import harness
from generator.graph import Graph, draw_graph
from generator.monotone import MAY_BE_REORDERED
from generator.program import draw_program

SWITCHES = (
    "merge", "fuse", "combine", "hoist", "gather", "changes", "inactivate", "remember", "reorder",
)
BUILDS = [
    build for switch in SWITCHES for build in (["-O2"], [f"-fno-{switch}"])
] + [["-O0"], ["-O1"], ["-O2"]]
FORCED_PLANS = ("bulk", "dependency", "incremental", "delta")
GRAPHS_FOR_A_SEED = 3
CHECKPOINTS = "checkpoints"
CFLAGS = "-O0 -Wall -Wextra"  # a warning is a failure too


@dataclass(frozen=True)
class Launch:
    ranks: int
    plan: str | None = None
    cut_after: int | None = None  # supersteps of a first run on one rank, which this one resumes

    def commands(self) -> list[list[harness.Argument]]:
        """Without the graph's arguments. The last one gives the results."""
        job: list[harness.Argument] = ["./job", *(["--plan", self.plan] if self.plan else [])]
        if self.cut_after is None:
            return [[*harness.launcher(self.ranks), *job]]
        job += ["--checkpoint", CHECKPOINTS, "--checkpoint-every"]
        return [[*job, 0, "--max-supersteps", self.cut_after],
                [*harness.launcher(self.ranks), *job, 3600]]


@dataclass(frozen=True)
class Case:
    """All that it takes to repeat one comparison."""

    text: str
    build: list[str]
    graph: Graph
    launch: Launch


@dataclass
class Disagreement(Exception):
    kind: str
    detail: str
    case: Case

    def __str__(self) -> str:
        return f"{self.kind} with {' '.join(self.case.build)}, {self.case.launch}: {self.detail}"


@dataclass
class Bench:
    """Runs cases in a folder, and repeats no build or interpretation that the last case made."""

    folder: Path
    cflags: str = CFLAGS
    seconds: float = harness.TIMEOUT
    tally: Counter[str] = field(default_factory=Counter)
    built: tuple[str, list[str]] | None = None
    interpreted: tuple[str, Graph, harness.Outcome] | None = None

    def check(self, case: Case) -> None:
        """Raises a Disagreement unless the job does what the interpreter does."""
        expected = self.interpret(case)
        self.build(case)
        shutil.rmtree(self.folder / CHECKPOINTS, ignore_errors=True)
        *_, actual = (self.run(case, "job", *command) for command in case.launch.commands())
        difference = compare(case, expected, actual)
        if difference is not None:
            raise Disagreement(*difference, case)
        self.tally.update(["runs", f"runs at {case.launch.ranks} ranks"])
        self.tally["runs that end in an error"] += expected.status != 0
        self.tally["runs that resume"] += actual.stats.get("resumed_from", 0) > 0
        self.tally.update({f"runs that use {step['plan']}" for step in actual.stats.get("steps", [])
                           if step["plan"] != "none"})

    def interpret(self, case: Case) -> harness.Outcome:
        if self.interpreted is None or self.interpreted[:2] != (case.text, case.graph):
            self.interpreted = None
            self.write(case)
            command = (harness.PALGOLC, "run", "--interpret", "random.pal")
            outcome = self.run(case, "interpreter", *command)
            self.interpreted = case.text, case.graph, outcome
        return self.interpreted[2]

    def write(self, case: Case) -> None:
        graph = case.graph
        (self.folder / "random.pal").write_text(case.text)
        files = {"edges": graph.edges, "vertices": graph.vertices, "given": graph.given or []}
        for name, lines in files.items():
            (self.folder / f"{name}.txt").write_text("".join(line + "\n" for line in lines))

    def build(self, case: Case) -> None:
        if self.built == (case.text, case.build):
            return
        self.built = None
        outcome = self.execute(
            case, "compiler", harness.PALGOLC, "random.pal", "-o", "job", *case.build
        )
        if outcome.status != 0 or outcome.stderr:
            raise Disagreement("the compiler complains", outcome.stderr[:2000], case)
        self.built = case.text, case.build

    def run(self, case: Case, who: str, *command: harness.Argument) -> harness.Outcome:
        stats = self.folder / "stats.json"
        stats.unlink(missing_ok=True)
        outcome = self.execute(case, who, *command, *job_arguments(case.graph), "--stats", stats)
        if outcome.status == 0:
            outcome.stats = json.loads(stats.read_text())
        return outcome

    def execute(self, case: Case, who: str, *command: harness.Argument) -> harness.Outcome:
        seconds = harness.TIMEOUT if who == "compiler" else self.seconds
        try:
            outcome = harness.execute(*command, status=None, cwd=self.folder, timeout=seconds,
                                      env={"PALGOL_CFLAGS": self.cflags})
        except subprocess.TimeoutExpired:
            raise Disagreement(f"the {who} does not end", "", case) from None
        except AssertionError as report:
            raise Disagreement(f"the {who} trips a sanitizer", str(report)[:4000], case) from None
        if outcome.status not in (0, 1):
            detail = f"status {outcome.status}: {outcome.stderr}"
            raise Disagreement(f"the {who} crashes", detail, case)
        return outcome


def job_arguments(graph: Graph) -> list[str]:
    given = ["--input", "Given=given.txt"] if graph.given is not None else []
    return ["edges.txt", "--vertices", "vertices.txt", *given, *graph.options, "--quiet"]


def iterations(case: Case, outcome: harness.Outcome) -> dict[int, int]:
    """By line, for the loops that have to keep their count."""
    reorders = not {"-O0", "-O1", "-fno-reorder"} & set(case.build)
    lines = case.text.split("\n")
    return {
        loop["line"]: loop["iterations"] for loop in outcome.stats["loops"]
        if not (reorders and MAY_BE_REORDERED in lines[loop["line"] - 1])
    }


def first_wrong_cell(expected: harness.Outcome, actual: harness.Outcome) -> str | None:
    if expected.stdout == actual.stdout:
        return None
    if expected.header != actual.header or list(expected.table) != list(actual.table):
        return "the columns or the vertices differ"
    for name in expected.header[1:]:
        found = actual.column(name)
        for vertex, value in expected.column(name).items():
            if not harness.close(value, found[vertex]):
                return f"{name}[{vertex}] is {found[vertex]}, not {value}"
    return None


def compare(
    case: Case, expected: harness.Outcome, actual: harness.Outcome
) -> tuple[str, str] | None:
    """The kind of the first difference, and its details."""
    if (expected.status, expected.stderr) != (actual.status, actual.stderr):
        return "errors differ", f"{actual.stderr!r}, not {expected.stderr!r}"
    if expected.status != 0:
        return None
    cell = first_wrong_cell(expected, actual)
    if cell is not None:
        return "results differ", cell
    if not harness.close(expected.stats["results"], actual.stats["results"]):
        return "results differ", f"{actual.stats['results']}, not {expected.stats['results']}"
    if iterations(case, expected) != iterations(case, actual):
        return "iterations differ", f"{iterations(case, actual)}, not {iterations(case, expected)}"
    return None


def cases_for(seed: int) -> list[Case]:
    dice = Random(seed)
    program = draw_program(dice)
    build = BUILDS[seed % len(BUILDS)]
    if build[0].startswith("-fno-") and dice.random() < 0.25:
        build = sorted({*build, f"-fno-{dice.choice(SWITCHES)}"})
    plans = [None, *(() if build[0] in ("-O0", "-O1") else FORCED_PLANS)]
    graphs = [draw_graph(dice, program) for _ in range(GRAPHS_FOR_A_SEED)]
    graphs.sort(key=lambda graph: len(graph.vertices) * dice.random())
    runs = [(graph, Launch(1, plan)) for graph in graphs for plan in plans]
    for ranks, may_resume in ((1, 1), (2 + seed % 2, 0.2)):
        plan = dice.choice(plans) if dice.random() < 0.5 else None
        cut_after = dice.randint(2, 20) if dice.random() < may_resume else None
        runs.append((graphs[-1], Launch(ranks, plan, cut_after)))
    return [Case(program.text, build, graph, launch) for graph, launch in runs]


def try_seed(seed: int, bench: Bench) -> None:
    for case in cases_for(seed):
        bench.check(case)
    bench.tally["programs"] += 1
