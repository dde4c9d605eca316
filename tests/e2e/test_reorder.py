"""Reordered loops: each spelling, kernel and fallback against the interpreter."""

import random
from collections.abc import Callable
from pathlib import Path

import pytest

from harness import Argument, Outcome, Program, interpret, palgolc, run, write_graph
from shapes import lattice, path_graph

SPELLINGS = Path(__file__).parent / "reorder" / "spellings.pal"
GUARDED = Path(__file__).parent / "reorder" / "guarded.pal"
LOCK_STEP = {"bulk", "dependency", "incremental", "delta"}

Weight = Callable[[random.Random], float]


def scattered(folder: Path, vertices: int, edges: int, weight: Weight) -> Path:
    draw = random.Random(edges)
    ends = [(0, 1)] + [(draw.randrange(vertices), draw.randrange(vertices)) for _ in range(edges)]
    return write_graph(folder / "scattered.txt", [(a, b, weight(draw)) for a, b in ends])


def agree(program: Program, *arguments: Argument, ranks: tuple[int, ...] = (1, 3)) -> Outcome:
    """The last run, after checking that each gives the interpreter's results or its error."""
    expected = interpret(program, *arguments, "--quiet", status=None)
    for count in ranks:
        outcome = run(program, *arguments, "--quiet", ranks=count, status=expected.status)
        assert outcome.table == expected.table
        assert expected.stderr in outcome.stderr
    return outcome


def plans(outcome: Outcome) -> set[str]:
    return {step["plan"] for step in outcome.stats["steps"]}


def iterations(outcome: Outcome) -> list[int]:
    return [loop["iterations"] for loop in outcome.stats["loops"]]


WEIGHTS: dict[str, Weight] = {
    "equal": lambda draw: 2,
    "bytes": lambda draw: draw.randrange(12),
    "large": lambda draw: draw.choice([1, 3, 1000, 10**12]),
    "fractions": lambda draw: draw.randrange(1, 99) / 10,
}


@pytest.mark.parametrize("weights, edges, flags", [
    ("equal", 500, []),
    ("bytes", 900, []),
    ("bytes", 330, ["--undirected"]),
    ("large", 1600, ["--undirected"]),
    ("fractions", 700, ["--keep-duplicates"]),
])
def test_every_spelling(tmp_path: Path, weights: str, edges: int, flags: list[str]) -> None:
    agree(SPELLINGS, scattered(tmp_path, 300, edges, WEIGHTS[weights]), *flags)


@pytest.mark.parametrize("edges", [[], [(5, 5, 1)], [(1, 2, 0)]])
def test_more_ranks_than_vertices(tmp_path: Path, edges: list[tuple[int, ...]]) -> None:
    agree(SPELLINGS, write_graph(tmp_path / "tiny.txt", edges), ranks=(3,))


def test_every_spelling_is_reordered(tmp_path: Path) -> None:
    graph = path_graph(tmp_path, 50)
    outcome = agree(SPELLINGS, graph, "--undirected", ranks=(1,))
    assert max(iterations(outcome)) <= 4
    assert min(iterations(interpret(SPELLINGS, graph, "--undirected"))[:-1]) > 20


def test_the_inner_loops_of_scc_are_reordered(tmp_path: Path) -> None:
    assert palgolc("--emit=plan", "scc").stdout.count("does not depend on order") == 2
    assert "buckets" in plans(agree("scc", scattered(tmp_path, 200, 320, WEIGHTS["equal"])))


@pytest.mark.parametrize("flags", [[], ["--undirected"]])
def test_a_wide_search_pushes_and_pulls(tmp_path: Path, flags: list[str]) -> None:
    """A tail follows the wide levels, so the search has to leave its bitmaps again."""
    graph = scattered(tmp_path, 12000, 200000, WEIGHTS["equal"])
    with graph.open("a") as more:
        more.writelines(f"{v} {v + 1} 2\n" for v in range(11999, 12004))
    outcome = agree("bfs", graph, *flags)
    assert {"push", "pull"} <= plans(outcome)


def test_sampling_passes_over_the_giant(tmp_path: Path) -> None:
    outcome = agree("wcc", scattered(tmp_path, 1000, 20000, WEIGHTS["equal"]))
    assert "union-find" in plans(outcome)
    assert outcome.stats["edge_visits"] < outcome.stats["edges"] / 2


def test_giants_that_only_unsampled_edges_connect(tmp_path: Path) -> None:
    cliques = [(at + a, at + b) for at in (0, 30, 60) for a in range(30) for b in range(a)]
    bridges = [(10, 59), (11, 59), (12, 59), (40, 89), (41, 89), (42, 89)]
    for count in (2, 3, 6):
        graph = write_graph(tmp_path / "cliques.txt", cliques + bridges[6 - count:])
        assert len(set(agree("wcc", graph).column().values())) == (1 if count == 6 else 2)


@pytest.mark.parametrize("program", ["sssp", "bfs", "wcc"])
def test_a_lattice_takes_a_tenth_of_the_supersteps(tmp_path: Path, program: str) -> None:
    graph = lattice(tmp_path, 80)
    reordered = run(program, graph, "--undirected", ranks=2)
    in_step = run(program, graph, "--undirected", ranks=2, options=["-O1"])
    assert reordered.table == in_step.table
    assert reordered.stats["supersteps"] * 10 <= in_step.stats["supersteps"]
    assert reordered.stats["edge_visits"] <= 3 * reordered.stats["edges"]


def test_negative_weights_run_in_lock_step(tmp_path: Path) -> None:
    graph = write_graph(tmp_path / "down.txt", [(v, v + 1, 1 - v % 3) for v in range(30)])
    assert plans(agree("sssp", graph)) & LOCK_STEP
    agree(SPELLINGS, graph)


def test_a_cycle_that_gains_only_by_rounding_is_left_to_lock_step(tmp_path: Path) -> None:
    cycle = [(1, 2, 0.1), (2, 3, 0.2), (3, 1, -0.30000000000000004)]
    for entry in (0.3, 0.7, 1000.1):
        agree("sssp", write_graph(tmp_path / "cycle.txt", [(0, 1, entry), *cycle]), ranks=(1,))


def test_skew_weights_are_not_read_from_the_other_end(tmp_path: Path) -> None:
    graph = tmp_path / "skew.mtx"
    graph.write_text("%%MatrixMarket matrix coordinate real skew-symmetric\n"
                     "3 3 2\n2 1 4\n3 2 -1\n")
    agree(SPELLINGS, graph)


@pytest.mark.parametrize("setting, error", [
    (f"start={2**63 - 9}", "overflow"),
    (f"start={2**62}", None),
    (f"step={2**61}", "overflow"),
    ("step=-1", None),
    ("divisor=2", "division by zero"),
    ("divisor=-11", None),
    ("offset=-inf", None),
    ("offset=-0.5", None),
    (f"offset={500 - 2**32}", None),
])
def test_what_the_data_forbids(tmp_path: Path, setting: str, error: str | None) -> None:
    """Only the last vertex has 19 for an id, and no edge leaves it."""
    graph = write_graph(tmp_path / "line.txt", [(v, v + 1, 200 + v) for v in range(19)])
    outcome = agree(GUARDED, graph, "-p", setting)
    assert (outcome.status == 0) if error is None else (error in outcome.stderr)


def test_distances_that_outgrow_32_bits(tmp_path: Path) -> None:
    edges = [(0, 2, 254), (1, 9, 1)] + [(v, v + 1, 255) for v in range(2, 6)]
    graph = write_graph(tmp_path / "far.txt", edges)
    outcome = agree(GUARDED, graph, "-p", f"offset={600 - 2**32}")
    assert outcome.column("Distance")[6] == 254 + 4 * 255


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("weight", [-3, -2.1])
def test_a_negative_cycle_is_reported_at_once(tmp_path: Path, ranks: int, weight: float) -> None:
    """In lock step it would take a superstep for each of the 3,600 vertices."""
    graph = lattice(tmp_path, 60)
    with graph.open("a") as more:
        more.write(f"70 1900 1\n1900 3500 1\n3500 70 {weight}\n")
    outcome = run("sssp", graph, "--max-supersteps", 100, ranks=ranks, status=1)
    assert "this loop never settles" in outcome.stderr


@pytest.mark.parametrize("closing, status", [(-29, 0), (-30, 1)])
def test_a_cycle_through_every_vertex(tmp_path: Path, closing: int, status: int) -> None:
    edges = [(v, v + 1, 1) for v in range(29)] + [(29, 0, closing)]
    assert agree("sssp", write_graph(tmp_path / "ring.txt", edges)).status == status


def test_a_negative_cycle_out_of_reach_is_harmless(tmp_path: Path) -> None:
    graph = write_graph(tmp_path / "apart.txt", [(0, 1, 2), (2, 3, -1), (3, 2, -1), (3, 1, 0)])
    assert agree("sssp", graph).column()[1] == 2
