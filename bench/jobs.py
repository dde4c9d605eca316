"""Builds and measures Palgol jobs. Within a run, each is built once and each cell measured once."""

import functools
import json
from pathlib import Path

from graphs import Graph
from workspace import ROOT, Figures, Word, Workspace, execute, progress

PROGRAMS = ROOT / "programs"
ANSWERED_BY = {"sv": "wcc"}


@functools.cache
def build(space: Workspace, program: str, options: tuple[str, ...]) -> Path:
    job = space.scratch / "".join([program, *options])
    execute(space.palgolc, PROGRAMS / f"{program}.pal", "-o", job, *options)
    return job


def result_file(space: Workspace) -> Path:
    """Where the latest job left its result."""
    return space.scratch / "result.tsv"


def run(space: Workspace, program: str, *arguments: Word, ranks: int = 2,
        options: tuple[str, ...] = ()) -> Figures:
    """The numbers among the job's statistics, and the `wall` seconds of the whole process."""
    job, stats = build(space, program, options), space.scratch / "stats.json"
    result_file(space).unlink(missing_ok=True)
    _, wall = execute(*space.launcher(ranks), job, *arguments, "--quiet", "--stats", stats,
                      "-o", result_file(space))
    figures = {name: value for name, value in json.loads(stats.read_text()).items()
               if isinstance(value, (int, float))}
    return {**figures, "wall": wall, "io": figures["load_seconds"] + figures["write_seconds"]}


def arguments_for(program: str, graph: Graph) -> list[Word]:
    source = ["-p", f"source={graph.source}"] if program in ("bfs", "sssp") else []
    return [graph.text("weighted" if program == "sssp" else "plain"), "--undirected", *source]


@functools.cache
def measure(program: str, graph: Graph, ranks: int = 2, options: tuple[str, ...] = ()) -> Figures:
    """Medians for one of the programs that the sequential baseline answers, with a check."""
    space, arguments = graph.space, arguments_for(program, graph)
    progress(f"measuring {' '.join([program, *options])} on {graph.folder.name}, -n {ranks}")
    figures = space.repeat(lambda: run(space, program, *arguments, ranks=ranks, options=options))
    values = graph.read_values(program, [result_file(space)], header_lines=1)
    graph.check(program, ANSWERED_BY.get(program, program), values)
    return figures
