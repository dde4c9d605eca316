"""Ids, input fields and results when the vertices are spread over ranks."""

import csv
import gzip
from pathlib import Path

import pytest

import harness

ECHO = """\
input Next: vertex
output Next, Back

for v in V
  local Back[v] := [e.id | e <- In[v]]
end
"""
RING = [(i * 10, (i + 1) % 30 * 10) for i in range(30)]
NEXT = [f"{source} {target}" for source, target in RING]


def echo(folder: Path, lines: list[str], ranks: int, status: int) -> harness.Outcome:
    (folder / "next.txt").write_text("".join(line + "\n" for line in lines))
    harness.write_graph(folder / "ring.txt", RING)
    return harness.run(
        harness.source(ECHO, "echo"), "ring.txt", "--input", "Next=next.txt", "--quiet",
        ranks=ranks, status=status, cwd=folder,
    )


@pytest.mark.sanitize
def test_standard_output_has_every_rank_s_rows_in_order(tmp_path: Path) -> None:
    table = echo(tmp_path, NEXT[::-1], 3, 0).table
    assert list(table.items()) == [(v, [after, [(v - 10) % 300]]) for v, after in RING]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (NEXT[:4] + ["295 0"] + NEXT[4:] + ["5 0"],
         "next.txt:5: error: the graph has no vertex '295'; "),
        (NEXT[::-1] + ["290 x", "0 0"],
         "next.txt:31: error: vertex '290' has a value on an earlier line too"),
        (["290 15"] + NEXT[1:29] + ["0 25"], "next.txt:1: error: "),
        (NEXT[:12] + NEXT[13:28],
         "next.txt: error: no line for vertex '120' (3 of 30 vertices have none); "),
    ],
    ids=["unknown", "repeated", "value", "missing"],
)
def test_the_first_fault_of_an_input_is_named_at_any_rank_count(
    lines: list[str], message: str, tmp_path: Path
) -> None:
    alone, spread = (echo(tmp_path, lines, ranks, 1) for ranks in (1, 3))
    assert alone.stderr.startswith(message) and alone.stderr.count("\n") == 1
    assert (spread.stderr, spread.stdout) == (alone.stderr, "")


def test_awkward_names_come_back_from_other_ranks(tmp_path: Path) -> None:
    names = ['say "hi"', "a,b", "007", "Zoë", "x" * 300, "two words", "1" * 20]
    names.sort(key=str.encode)
    with open(tmp_path / "names.csv", "w", newline="") as file:
        csv.writer(file).writerows([("source", "target"), *zip(names[1:], names)])
    harness.run("wcc", "names.csv", "-o", "out.csv", ranks=3, cwd=tmp_path)
    with open(tmp_path / "out.csv", newline="") as file:
        assert list(csv.reader(file))[1:] == [[name, names[0]] for name in names]


def test_a_file_that_one_rank_reads_is_spread_over_all(tmp_path: Path) -> None:
    ids = [-(2**63), -1, 0, 399_999_999, 2**63 - 1]
    text = "".join(f"{source} {target}\n" for source, target in zip(ids[1:], ids[2:]))
    (tmp_path / "far.txt.gz").write_bytes(gzip.compress(f"{text}{ids[0]} {ids[0]}\n".encode()))
    outcome = harness.run("wcc", tmp_path / "far.txt.gz", ranks=8)
    assert list(outcome.column().items()) == list(zip(ids, [ids[0], -1, -1, -1, -1]))
    assert (outcome.stats["vertices"], outcome.stats["edges"]) == (5, 4)


@pytest.mark.no_sanitize
def test_memory_follows_the_number_of_ids(tmp_path: Path) -> None:
    edges = [(i, 400_000_000 - i) for i in range(6)]
    outcome = harness.run("wcc", harness.write_graph(tmp_path / "sparse.txt", edges))
    assert outcome.stats["vertices"] == 12 and outcome.stats["peak_rss_bytes"] < 64 << 20


def test_hosts_with_different_copies_of_a_file_are_refused(tmp_path: Path) -> None:
    """Each rank has a working folder of its own, as it would have a host."""
    command: list[harness.Argument] = []
    for host, edges in ("old", 100), ("new", 200):
        (tmp_path / host).mkdir()
        harness.write_graph(tmp_path / host / "graph.txt", [(v, v + 1) for v in range(edges)])
        command += [":", "-n", 1, "-wdir", tmp_path / host, harness.build("sv"), "graph.txt"]
    outcome = harness.execute(harness.MPIEXEC, *command[1:], status=1)
    assert outcome.stderr.count("graph.txt: error: rank 1 finds 1382 bytes here") == 1


def test_a_header_of_one_column_refuses_the_first_row_of_two(tmp_path: Path) -> None:
    graph = tmp_path / "routes.csv"
    graph.write_text("Routes,,\n\nbern,chur\nzug\n")
    for ranks in 1, 2:
        outcome = harness.run("sv", graph, "--header", ranks=ranks, status=1)
        assert "routes.csv:3: error: " in outcome.stderr


def test_a_broken_first_row_is_named_while_other_ranks_read_weights(tmp_path: Path) -> None:
    graph = tmp_path / "out.routes"
    graph.write_text('% sym posweighted\n"bern chur 3\n' + "1 2 5\n" * 50000)
    outcome = harness.run("sssp", graph, "--columns", "1,2,3", ranks=2, status=1)
    assert "out.routes:2: error: a quote is opened here and not closed" in outcome.stderr
