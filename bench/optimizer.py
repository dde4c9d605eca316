"""The sections on what -O2 and --tolerance save. Each docstring heads its tables."""

import concurrent.futures
import functools
import hashlib
import re
import statistics
from pathlib import Path

import numpy

import jobs
from graphs import SHAPES, Graph
from peers import Peers
from report import Cell, Targets, table
from workspace import Figures, Word, made, progress

LEVELS = ("-O1",), ("-O2",)
LEVELS_FACTORS = 1 / 32, 1 / 8, 1 / 2  # -O1 takes minutes on a full-size road
LEVELS_SECONDS = 0.04  # shorter times are mostly noise and first touches of memory
CONVERGED_ROUNDS = 140  # as in baseline.h
NUMBER = r"-?(?:inf|\d[\d.e+-]*)"
PLANS: dict[str, list[Word]] = {"picked": [], "delta": ["--plan", "delta"]}
TOLERANCES = (1e-3, 1e-6)  # of the mean rank that an edge carries


def supersteps_at_o1(program: str, graph: Graph) -> int:
    """A count that follows from the program's text and the graph, and is slow to take, so kept."""
    def count(path: Path) -> None:
        path.write_text(str(jobs.measure(program, graph, options=("-O1",))["supersteps"]))

    text = hashlib.sha256((jobs.PROGRAMS / f"{program}.pal").read_bytes()).hexdigest()[:12]
    return round(float(made(graph.folder / f"{program}-{text}.supersteps", count).read_text()))


def supersteps(peers: Peers, targets: Targets) -> None:
    """Supersteps on road at 2 ranks."""
    graph = Graph(peers.space, "road")
    rows: list[list[Cell]] = []
    for program in "sssp", "bfs", "wcc":
        plain, best = supersteps_at_o1(program, graph), jobs.measure(program, graph)["supersteps"]
        rows.append([program, plain, round(best)])
        targets.at_most(f"supersteps of {program} on road, -O2 / -O1", best / plain, 0.1)
    table(["Program", "-O1", "-O2"], rows)


def tolerance_rows(graph: Graph, fraction: float) -> list[tuple[float, list[Cell]]]:
    """A saving and its row for the plans that the job picks, and for `delta` forced."""
    slack = fraction / (2 * graph.edges)
    progress(f"measuring pagerank on {graph.folder.name}, --tolerance {slack:.3g}")

    @functools.cache
    def pagerank(rounds: int, *options: Word) -> Figures:
        return jobs.run(graph.space, "pagerank", *jobs.arguments_for("pagerank", graph),
                        "-p", f"rounds={rounds}", *options)

    found: list[tuple[float, list[Cell]]] = []
    for plan, forcing in PLANS.items():
        held = pagerank(CONVERGED_ROUNDS, "--tolerance", slack, *forcing)
        ranks = graph.read_values("pagerank", [jobs.result_file(graph.space)], header_lines=1)
        error = float(numpy.abs(ranks - graph.answer("pagerank_limit")[graph.ids]).sum())
        rounds = 1 + int((graph.answer("pagerank_errors")[:CONVERGED_ROUNDS] <= error).argmax())
        bulk = pagerank(rounds, "--plan", "bulk")
        saving = bulk["edge_visits"] / held["edge_visits"]
        found.append((saving, [
            graph.shape, plan, slack, error, held["edge_visits"] / 1e6, held["compute_seconds"],
            rounds, bulk["edge_visits"] / 1e6, bulk["compute_seconds"], saving]))
    return found


def tolerance(peers: Peers, targets: Targets) -> None:
    """PageRank at 2 ranks, run to convergence under a tolerance, against the fewest bulk rounds
    that are as accurate. The error is the sum of the ranks' distances from their limits. Visits
    are millions of edges; seconds are from one run. The graphs have a quarter of the usual size.
    `uneven` is kron beside a smaller road, and `city` a dense random core with a road for
    outskirts. In both, most edges settle long before the last."""
    graphs = [Graph(peers.space, shape, 1 / 4) for shape in (*SHAPES, "uneven", "city")]
    found = [pair for graph in graphs for fraction in TOLERANCES
             for pair in tolerance_rows(graph, fraction)]
    table(["Graph", "Plan", "Tolerance", "Error", "Visits", "Seconds", "Bulk rounds", "Bulk visits",
           "Bulk seconds", "Bulk visits / visits"], [row for _, row in found])
    for plan in PLANS:
        saving, shape = max((saving, str(row[0])) for saving, row in found if row[1] == plan)
        targets.at_least(f"PageRank, bulk visits / visits, plan {plan}, best ({shape})", saving, 3)


def level_arguments(program: str, graph: Graph) -> list[Word]:
    """Components and lists follow the edges as written; all else takes them as undirected."""
    def attribute(field: str, odd: str) -> list[Word]:
        rows = (f"{v} {odd}\n" for v in graph.ids if v % 2)
        file = made(graph.folder / f"{field}.input", lambda path: path.write_text("".join(rows)))
        return ["--input", f"{field}={file}"]

    arguments: list[Word] = [graph.text("weighted")]
    if program not in ("scc", "list_ranking"):
        arguments += ["--undirected"]
    if "param source" in (jobs.PROGRAMS / f"{program}.pal").read_text():
        arguments += ["-p", f"source={graph.source}"]
    if program == "bipartite_matching":
        arguments += attribute("Left", "true")
    if program == "simulation":
        arguments += [*attribute("Label", "1"), "-p", "labels=[0,1,1]",
                      "-p", "edges=[(0,1),(1,2),(2,0)]"]
    return arguments + (["-p", "rounds=3"] if program == "cf" else [])


def same_results(left: str, right: str) -> bool:
    """Equal text, up to the rounding of floats."""
    if left == right:
        return True
    a, b = (numpy.array(re.findall(NUMBER, text), float) for text in (left, right))
    return a.shape == b.shape and not numpy.array_equal(a, b) and numpy.allclose(a, b, 1e-9, 0)


def level_ratio(program: str, graphs: list[Graph]) -> float:
    """On the first graph that takes long enough. The levels take turns, and close calls get more
    trials."""
    def seconds(graph: Graph, options: tuple[str, ...]) -> float:
        arguments = level_arguments(program, graph)
        return jobs.run(graph.space, program, *arguments, options=options)["compute_seconds"]

    for graph in graphs:
        plain = seconds(graph, LEVELS[0])
        if plain >= LEVELS_SECONDS:
            break
    result = jobs.result_file(graph.space)
    expected = result.read_text()
    ratios = [seconds(graph, LEVELS[1]) / plain]
    graph.require(same_results(expected, result.read_text()), "-O2", program)
    while True:
        middle, trials = statistics.median(ratios), graph.space.trials
        if len(ratios) >= (1 if middle < 0.75 else trials if middle < 1.02 else 2 * trials + 1):
            return middle
        ratios.append(seconds(graph, LEVELS[1]) / seconds(graph, LEVELS[0]))


def levels(peers: Peers, targets: Targets) -> None:
    """Compute time at -O2 over that at -O1, for every shipped program at 2 ranks, on graphs of
    1/32, 1/8 or 1/2 the size: the smallest on which -O1 takes 40 ms. `list_ranking` runs on the
    path."""
    space, programs = peers.space, sorted(file.stem for file in jobs.PROGRAMS.glob("*.pal"))
    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda name: [jobs.build(space, name, level) for level in LEVELS], programs))
    ratios: dict[str, dict[str, float]] = {}
    for program in programs:
        progress(f"measuring {program} at both levels")
        graphs = ({"path": [Graph(space, "path")]} if program == "list_ranking" else
                  {s: [Graph(space, s, factor) for factor in LEVELS_FACTORS] for s in SHAPES})
        ratios[program] = {shape: level_ratio(program, sizes) for shape, sizes in graphs.items()}
    columns = [*SHAPES, "path"]
    table(["Program", *columns], [[name, *map(ratios[name].get, columns)] for name in programs])
    worst, program, shape = max((r, p, s) for p in programs for s, r in ratios[p].items())
    targets.at_most(f"-O2 / -O1, greatest ({program} on {shape})", worst, 1.05)
