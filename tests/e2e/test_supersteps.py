"""Exact counts of supersteps and messages from real runs, and what each switch of -O1 is worth."""

import math
from pathlib import Path

import pytest

from harness import Outcome, interpret, run, source, write_graph
from shapes import lattice, path_graph, star

LENGTHS = [2, 3, 4, 5, 8, 9, 16]


def iterations(outcome: Outcome) -> int:
    return int(outcome.stats["loops"][0]["iterations"])


@pytest.mark.parametrize("length", LENGTHS)
def test_a_chain_takes_a_logarithm_of_its_length(tmp_path: Path, length: int) -> None:
    chain = "".join("AB"[i % 3 == 0] + "[" for i in range(length)) + "u" + "]" * length
    program = source(
        "output X\nfor u in V\n"
        "  local A[u] := (u * 7 + 1) % 40\n  local B[u] := (u * 3 + 2) % 40\nend\n"
        f"for u in V\n  local X[u] := {chain}\nend\n"
    )
    graph = path_graph(tmp_path, 40)
    outcome = run(program, graph, ranks=3)
    assert outcome.stats["supersteps"] == math.ceil(math.log2(length)) + 2
    assert outcome.table == interpret(program, graph).table


@pytest.mark.parametrize("level", ["-O1", "-O2"])
@pytest.mark.parametrize("vertices, bodies, supersteps", [(4, 4, 14), (30, 7, 23)])
def test_sv_takes_three_for_each_iteration(
    tmp_path: Path, level: str, vertices: int, bodies: int, supersteps: int
) -> None:
    outcome = run("sv", path_graph(tmp_path, vertices), ranks=2, options=[level])
    assert (iterations(outcome), outcome.stats["supersteps"]) == (bodies, supersteps)


@pytest.mark.parametrize("options", [["-O1"], ["-fno-reorder"]])
def test_shortest_paths_take_one_for_each_iteration(tmp_path: Path, options: list[str]) -> None:
    outcome = run("sssp", path_graph(tmp_path, 10), ranks=2, options=options)
    assert (iterations(outcome), outcome.stats["supersteps"]) == (10, 12)


@pytest.mark.parametrize("level", ["-O1", "-O2"])
def test_thirty_rounds_of_pagerank_take_32(tmp_path: Path, level: str) -> None:
    outcome = run("pagerank", path_graph(tmp_path, 10), "-p", "rounds=30", ranks=2, options=[level])
    assert outcome.stats["supersteps"] == 32


@pytest.mark.parametrize("switch, supersteps", [("-fno-merge", 31), ("-fno-fuse", 29), ("-O0", 37)])
def test_merging_and_fusing_save_supersteps(tmp_path: Path, switch: str, supersteps: int) -> None:
    outcome = run("sv", path_graph(tmp_path, 30), ranks=2, options=["-O1", switch])
    assert outcome.stats["supersteps"] == supersteps > 23
    assert set(outcome.column().values()) == {0}


def test_combining_saves_messages_of_every_kind(tmp_path: Path) -> None:
    program = source(
        "for u in V\n  local Hub[u] := minimum [v | v <- V]\nend\n"
        "for u in V\n  local Read[u] := Hub[Hub[u]]\nend\n"
        "for u in V\n  local Seen[u] := minimum [Hub[e.id] | e <- Out[u]]\nend\n"
        "for u in V\n  remote Count[Hub[u]] += 1\nend\n"
    )
    graph = star(tmp_path, 100)
    combined = run(program, graph, ranks=2, options=["-O1"])
    apart = run(program, graph, ranks=2, options=["-O1", "-fno-combine"])
    assert combined.table == apart.table
    assert [step["messages"] for step in combined.stats["steps"]] == [0, 1, 1, 1, 1, 0]
    far = apart.stats["steps"][1]["messages"]
    assert [step["messages"] for step in apart.stats["steps"]] == [0, far, far, far, far, 0]
    assert far > 30


def test_combining_saves_messages_in_sv(tmp_path: Path) -> None:
    graph = lattice(tmp_path, 12)
    combined = run("sv", graph, ranks=2, options=["-O1"])
    apart = run("sv", graph, ranks=2, options=["-O1", "-fno-combine"])
    assert combined.stats["messages"] < apart.stats["messages"]


def test_all_leaves_of_a_star_ask_the_hub_once(tmp_path: Path) -> None:
    program = source(
        "output X\nparam hub: vertex\nfor u in V\n  local D[u] := hub\nend\n"
        "for u in V\n  local X[u] := D[D[u]]\nend\n"
    )
    outcome = run(program, star(tmp_path, 100_000), ranks=2)
    assert outcome.stats["messages"] == 2
    assert set(outcome.column().values()) == {0}


def test_a_test_that_reads_nothing_needs_no_exchange(tmp_path: Path) -> None:
    program = source(
        "do\n  for u in V\n    local X[u] := iteration\n  end\n"
        "  for u in V\n    local Y[u] += sum [X[e.id] | e <- In[u]]\n  end\nuntil iteration == 5\n"
    )
    outcome = run(program, write_graph(tmp_path / "edge.txt", [(1, 2)]), ranks=2)
    assert (outcome.column("Y"), outcome.stats["supersteps"]) == ({1: 0, 2: 15}, 6)
