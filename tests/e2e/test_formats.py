"""Graph files in and results out, through whole jobs. tests/unit/test_io_* has the dialects."""

import gzip
import os
import subprocess
from pathlib import Path
from typing import Any

import pytest

import harness

Edges = dict[tuple[Any, Any], float]

# Its result is the graph as it was loaded.
ECHO = """\
output Edges
for v in V
  local Edges[v] := [(e.id, e.w) | e <- Out[v]]
end
"""

KINDS = """\
input Score: float = 0.5
output Score, Count, Even, Least, Pair
for v in V
  local Count[v] := size(Out[v])
  local Even[v] := size(Out[v]) % 2 == 0
  local Least[v] := minimum [e.id | e <- Out[v]]
  local Pair[v] := (size(In[v]), [e.w | e <- Out[v]])
end
"""


def write(folder: Path, content: str | bytes, name: str = "graph.txt") -> Path:
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def load(*arguments: harness.Argument, **how: Any) -> harness.Outcome:
    return harness.run(harness.source(ECHO, "echo"), *arguments, **how)


def edges_of(outcome: harness.Outcome) -> Edges:
    return {(v, target): w for v, edges in outcome.column().items() for target, w in edges}


def path_graph(edges: int) -> str:
    return "".join(f"{v} {v + 1}\n" for v in range(edges))


@pytest.mark.no_sanitize
def test_sparse_ids_take_no_more_memory_than_dense_ones(tmp_path: Path) -> None:
    def peak(step: int) -> int:
        graph = harness.write_graph(tmp_path / "g", [(v * step, (v + 1) * step) for v in range(6)])
        outcome = load(graph)
        assert list(outcome.table) == [v * step for v in range(7)]
        return int(outcome.stats["peak_rss_bytes"])

    assert peak(66_666_666) < peak(1) + 8_000_000


@pytest.mark.parametrize("ranks", [1, 2])
def test_no_integer_is_lost_or_reserved(ranks: int, tmp_path: Path) -> None:
    top, bottom = 2**63 - 1, -(2**63)
    graph = write(tmp_path, f"{top} {top - 1}\n-1 0\n{bottom} 1234567890123456789\n")
    assert list(harness.run("wcc", graph, ranks=ranks).column().items()) == [
        (bottom, bottom), (-1, -1), (0, -1), (1234567890123456789, bottom),
        (top - 1, top - 1), (top, top - 1),
    ]


@pytest.mark.sanitize
def test_names_come_back_as_written_in_byte_order(tmp_path: Path) -> None:
    graph = write(tmp_path, "7 8\n007 http://x.org/?a=1\né a@x.org\ninf 99999999999999999999x\n")
    outcome = harness.run("wcc", graph, ranks=2)
    assert outcome.stdout.splitlines()[1:] == [
        "007\t007", "7\t7", "8\t7", "99999999999999999999x\t99999999999999999999x",
        "a@x.org\ta@x.org", "http://x.org/?a=1\t007", "inf\t99999999999999999999x", "é\ta@x.org",
    ]
    assert f"ids are names, because line 2 of {graph} has '007'" in outcome.stderr


def test_a_file_numbered_from_one_gains_no_vertex_zero(tmp_path: Path) -> None:
    assert list(load(write(tmp_path, "1 2\n2 4\n")).table) == [1, 2, 4]


@pytest.mark.parametrize("name, text", [
    ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n4 4 1\n1 3\n"),
    ("g.gr", "p sp 4 1\na 1 3 1\n"),
    ("g.graph", "4 1\n3\n\n1\n\n"),
    ("g.e", "1 3\n"),
])
def test_isolated_vertices_stay(name: str, text: str, tmp_path: Path) -> None:
    write(tmp_path, "1\n2\n3\n4\n", "g.v")
    assert harness.run("wcc", write(tmp_path, text, name)).column() == {1: 1, 2: 2, 3: 1, 4: 4}


def test_a_commented_header_and_carriage_returns_need_no_editing(tmp_path: Path) -> None:
    graph = write(tmp_path, "# Nodes: 2 Edges: 2\r\n# FromNodeId\tToNodeId\r\na\tb\r\nb\ta\r\n")
    assert edges_of(load(graph)) == {("a", "b"): 1, ("b", "a"): 1}


@pytest.mark.parametrize("bad, words", [("17", "expected a source"), ("17 x", "--ids names")])
def test_parsing_never_stops_without_a_word(bad: str, words: str, tmp_path: Path) -> None:
    graph = write(tmp_path, path_graph(1500) + bad + "\n" + path_graph(500) + "worse\n")
    one, three = (load(graph, ranks=ranks, status=1) for ranks in (1, 3))
    assert one.stderr == three.stderr and one.stdout == three.stdout == ""
    assert one.stderr.startswith(f"{graph}:1501: error: ") and words in one.stderr


@pytest.mark.parametrize("symmetry, mirrored", [("symmetric", 1.5), ("skew-symmetric", -1.5)])
def test_a_symmetric_matrix_loads_both_ways(symmetry: str, mirrored: float, tmp_path: Path) -> None:
    graph = write(tmp_path, f"%%MatrixMarket matrix coordinate real {symmetry}\n2 2 1\n2 1 1.5\n")
    assert edges_of(load(graph)) == {(2, 1): 1.5, (1, 2): mirrored}


def test_repeated_edges_change_pagerank_only_when_kept(tmp_path: Path) -> None:
    once = harness.run("pagerank", write(tmp_path, "1 2\n1 3\n3 1\n"))
    graph = write(tmp_path, "1 2\n1 3\n1 2\n3 1\n1 2\n")
    assert harness.run("pagerank", graph).stdout == once.stdout
    assert harness.run("pagerank", graph, "--keep-duplicates").column()[2] > once.column()[2]


@pytest.mark.parametrize("ranks", [1, 3])
def test_components_of_a_directed_file_ignore_the_ranks(ranks: int, tmp_path: Path) -> None:
    graph = write(tmp_path, "6 1\n6 3\n5 3\n4 2\n")
    assert harness.run("wcc", graph, ranks=ranks).column() == {1: 1, 2: 2, 3: 1, 4: 2, 5: 1, 6: 1}


@pytest.mark.parametrize("text, rows", [("1 2", "1\t1\n2\t1\n"), ("", "")])
def test_a_rank_without_edges_is_fine(text: str, rows: str, tmp_path: Path) -> None:
    assert harness.run("wcc", write(tmp_path, text), ranks=4).stdout == "vertex\tComponent\n" + rows


def test_an_unreachable_vertex_prints_as_inf(tmp_path: Path) -> None:
    outcome = harness.run("bfs", write(tmp_path, "1 2\n3 1\n"))
    assert outcome.stdout == "vertex\tHops\n1\t0\n2\t1\n3\tinf\n"


def listed_edges(path: Path) -> tuple[int, list[list[float]], bool]:
    """A second reading: the declared vertices, the edges, and whether they go both ways."""
    lines = path.read_text().splitlines()
    rows = [line.lstrip("apsc ").split() for line in lines if line[:1] not in ("%", "c")]
    table = [[float(cell) for cell in row] for row in rows]
    if path.suffix in (".el", ".wel"):
        return 0, table, False
    if path.suffix != ".graph":
        return int(table[0][0]), table[1:], "symmetric" in lines[0]
    step = 2 if table[0][2] == 1 else 1
    edges = [[v, *row[at:at + step]] for v, row in enumerate(table[1:], 1)
             for at in range(0, len(row), step)]
    return int(table[0][0]), edges, True


@pytest.mark.parametrize("name", [
    "4.el", "4.wel", "4.gr", "4.graph", "4w.graph", "4.mtx", "4w.mtx", "jagmesh7.mtx", "karate.mtx",
    "west0067.mtx",
])
def test_public_files(name: str) -> None:
    path = harness.shared(f"data/formats/{name}")
    declared, rows, undirected = listed_edges(path)
    expected: Edges = {}
    for source, target, *rest in rows:
        weight = rest[0] if rest else 1
        for edge in [(source, target), (target, source)][:1 + undirected]:
            expected[edge] = min(weight, expected.get(edge, weight))
    outcome = load(path, ranks=2)
    assert edges_of(outcome) == expected
    assert set(outcome.table) == {v for edge in expected for v in edge} | {*range(1, declared + 1)}


def test_a_rectangular_matrix_is_refused() -> None:
    outcome = load(harness.shared("data/formats/lp_afiro.mtx"), status=1)
    assert "lp_afiro.mtx:65: error: the matrix is 27 x 51" in outcome.stderr


@pytest.mark.sanitize
def test_parts_and_a_pipe_in_any_storage(tmp_path: Path) -> None:
    write(tmp_path, "1 2 0.5\n", "part-0")
    write(tmp_path, gzip.compress("2;3;1,5\r\n".encode("utf-16")), "part-1.gz")
    write(tmp_path, subprocess.check_output(["zstd", "-c"], input=b"3 4\r"), "part-2.zst")
    write(tmp_path, "", "_SUCCESS")
    outcome = load(tmp_path, "-", stdin=gzip.compress(b"src,dst,w\n4,1,9"), ranks=2)
    assert edges_of(outcome) == {(1, 2): 0.5, (2, 3): 1.5, (3, 4): 1, (4, 1): 9}


def test_a_truncated_archive_is_an_error(tmp_path: Path) -> None:
    graph = write(tmp_path, gzip.compress(path_graph(5000).encode())[:-4], "graph.gz")
    outcome = load(graph, ranks=2, status=1)
    assert f"{graph}:5001: error: the gzip archive is trunc" in outcome.stderr


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_full_disk_is_an_error(ranks: int, tmp_path: Path) -> None:
    if not Path("/dev/full").is_char_device():
        pytest.skip("there is no /dev/full")
    outcome = load(write(tmp_path, "1 2\n"), "-o", "/dev/full", ranks=ranks, status=1)
    assert outcome.stderr.count("cannot write /dev/full: No space left on device") == 1


def test_an_older_result_survives_a_write_that_fails_midway(tmp_path: Path) -> None:
    graph, result = write(tmp_path, path_graph(100_000)), write(tmp_path, "older", "result.tsv")
    outcome = harness.execute(
        "prlimit", "--fsize=200000", harness.build("bfs"), graph, "-p", "source=99999",
        "-o", result, status=1,
    )
    assert f"cannot write {result}: File too large" in outcome.stderr
    assert result.read_text() == "older"
    assert sorted(os.listdir(tmp_path)) == ["graph.txt", "result.tsv"]


def test_an_older_result_survives_a_disk_that_fills(tmp_path: Path) -> None:
    (disk := tmp_path / "disk").mkdir()
    mount = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=64k none "$0" && "$@"',
             str(disk)]
    if harness.execute(*mount, "true", status=None).status != 0:
        pytest.skip("a small file system cannot be mounted here")
    # The first rank's rows fit, and the second's do not.
    outcome = harness.execute(
        *mount, "sh", "-c", 'cd "$0"; echo older >r; "$@" -o r; echo $?; ls -A; cat r', disk,
        *harness.launcher(2), harness.build("wcc"), write(tmp_path, path_graph(12_000)),
    )
    assert outcome.stderr.count("cannot write r: No space left on device") == 1
    assert outcome.stdout == "1\nr\nolder\n"


def test_an_older_result_survives_a_bad_graph(tmp_path: Path) -> None:
    result = write(tmp_path, "older", "result.tsv")
    load(write(tmp_path, "1 2\n3\n"), "-o", result, ranks=2, status=1)
    assert result.read_text() == "older"
    assert sorted(os.listdir(tmp_path)) == ["graph.txt", "result.tsv"]


@pytest.mark.parametrize("option", ["-o", "--stats"])
def test_an_unwritable_path_is_found_before_the_graph_is_read(option: str, tmp_path: Path) -> None:
    target = tmp_path / "absent" / "x"
    outcome = load(write(tmp_path, "1 2\n3\n"), option, target, ranks=2, status=1)
    assert outcome.stderr == f"error: cannot write {target}: No such file or directory\n"


def test_a_closed_pipe_is_a_quiet_end(tmp_path: Path) -> None:
    job, graph = harness.build(harness.source(ECHO, "echo")), write(tmp_path, path_graph(50_000))
    outcome = harness.execute(
        "bash", "-o", "pipefail", "-c", '"$0" "$1" --quiet | head -n 1', job, graph)
    assert (outcome.stdout, outcome.stderr) == ("vertex\tEdges\n", "")


@pytest.mark.parametrize("name, separator", [("r.tsv", "\t"), ("r.csv", ","), ("r.csv.gz", ",")])
def test_results_open_in_pandas_as_they_are(name: str, separator: str, tmp_path: Path) -> None:
    pandas = pytest.importorskip("pandas")
    graph = write(tmp_path, 'from,to,w\n"a,b","say ""hi""",2.5\n"two\nlines",=1+1,1\n', "g.csv")
    scores = write(tmp_path, "=1+1\tinf\na,b\t1e-7\n", "scores.tsv")
    harness.run(
        harness.source(KINDS, "kinds"), graph, "--input", f"Score={scores}", "-o", tmp_path / name,
        ranks=2,
    )
    table = pandas.read_csv(tmp_path / name, sep=separator)
    formula = "'=1+1" if separator == "," else "=1+1"
    assert table.to_dict("list") == {
        "vertex": [formula, "a,b", 'say "hi"', "two\nlines"],
        "Score": [float("inf"), 1e-7, 0.5, 0.5],
        "Count": [0, 1, 0, 1],
        "Even": [True, False, True, False],
        "Least": ["inf", 'say "hi"', "inf", formula],
        "Pair": ["(1,[])", "(0,[2.5])", "(1,[])", "(0,[1])"],
    }
    assert [table[column].dtype.kind for column in ("Score", "Count", "Even")] == ["f", "i", "b"]


def test_a_result_is_an_attribute_file(tmp_path: Path) -> None:
    kinds, graph = harness.source(KINDS, "kinds"), write(tmp_path, '"#a","b\tc"\nd,e\n')
    first = harness.run(kinds, graph, "--input", f"Score={write(tmp_path, 'd 0.1', 'scores')}")
    again = harness.run(kinds, graph, "--input", f"Score={write(tmp_path, first.stdout, 'r.tsv')}")
    assert again.stdout == first.stdout and "\nd\t0.1\t" in again.stdout
