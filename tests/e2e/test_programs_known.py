"""The shipped programs against published answers, and against the interpreter at every size."""

import collections
import math

import pytest

from harness import ROOT, close, interpret, run, shared
from sample_graphs import Sample, random_sample

CORE = ["sv", "wcc", "sssp", "bfs", "pagerank"]
TINY = {
    "empty": ([], []),
    "one-vertex": ([7], []),
    "three-vertices": ([-4, 9, 1 << 60], [(-4, 1 << 60, 2.5), (1 << 60, 9, 1), (9, 9, 3)]),
}
GRAPHALYTICS = {"bfs": "BFS", "wcc": "WCC", "sssp": "SSSP", "pagerank": "PR", "cdlp": "CDLP",
                "lcc": "LCC"}


def assert_equals_the_interpreter(program, graph, rank_counts):
    expected = interpret(program, *graph.arguments)
    assert list(expected.table) == graph.vertices and len(expected.header) == 2
    for ranks in rank_counts:
        result = run(program, *graph.arguments, ranks=ranks)
        assert result.header == expected.header and close(result.table, expected.table), ranks


@pytest.mark.parametrize("program", CORE)
def test_equals_the_interpreter(program, tmp_path):
    assert_equals_the_interpreter(program, random_sample(tmp_path, 4), [1, 2, 3, 8])


@pytest.mark.parametrize("size", TINY)
@pytest.mark.parametrize("program", CORE)
def test_equals_the_interpreter_with_more_ranks_than_vertices(program, size, tmp_path):
    assert_equals_the_interpreter(program, Sample(tmp_path, *TINY[size]), [1, 2, 3, 8])


@pytest.mark.parametrize("direction, source, ranks", [("directed", 1, 1), ("undirected", 2, 2)])
@pytest.mark.parametrize("program", GRAPHALYTICS)
def test_graphalytics(program, direction, source, ranks):
    stem = f"data/graphalytics/example-{direction}"
    setting = {"bfs": f"source={source}", "sssp": f"source={source}", "pagerank": "rounds=2",
               "cdlp": "rounds=2"}.get(program)
    arguments = (["-p", setting] if setting else []) + ["--undirected"] * (direction != "directed")
    rows = map(str.split, shared(f"{stem}-{GRAPHALYTICS[program]}").read_text().splitlines())
    expected = {int(v): math.inf if value == str(2**63 - 1) else float(value) for v, value in rows}
    result = run(program, shared(f"{stem}.e"), *arguments, ranks=ranks)
    assert close(result.column(), dict(sorted(expected.items())), 1e-4)


def test_sv_on_gnutella():
    result = run("sv", shared("data/real/p2p-Gnutella31.txt"), ranks=2)
    sizes = collections.Counter(result.column().values())
    assert len(sizes) == 12 and sizes.most_common(1) == [(1, 62561)]
    assert result.stats["supersteps"] <= 23


def test_sv_finds_the_groups_of_the_example_graph():
    labels = run("sv", ROOT / "examples" / "friends.txt").column()
    assert collections.Counter(labels.values()) == {1: 7, 8: 4, 12: 2}
