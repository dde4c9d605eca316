"""Graphs that claim to be huge, under a cap on memory."""

from pathlib import Path

import pytest

import harness

pytestmark = pytest.mark.no_sanitize

MOST_VERTICES = 2**31 - 2
TEMPLATES = {
    "graph.gr": "p sp {vertices} {edges}\na 1 2 1\n",
    "graph.mtx": "%%MatrixMarket matrix coordinate pattern general\n"
                 "{vertices} {vertices} {edges}\n1 2\n",
    "graph.graph": "{vertices} {edges}\n2\n1\n",
}


def refusal(graph: Path, *more: harness.Argument, ranks: int = 1) -> str:
    outcome = harness.execute(*harness.launcher(ranks), "prlimit", f"--as={1 << 30}",
                              harness.build("wcc"), graph, *more, "--quiet", status=1)
    assert outcome.stdout == "" and outcome.stderr.count("\n") == 1
    return outcome.stderr


def claiming(path: Path, vertices: int, edges: int) -> Path:
    path.write_text(TEMPLATES[path.name].format(vertices=vertices, edges=edges))
    return path


@pytest.mark.parametrize("name", TEMPLATES)
@pytest.mark.parametrize("edges", [10**12, 2**32 + 1])
def test_claimed_edges_neither_allocate_nor_wrap(name: str, edges: int, tmp_path: Path) -> None:
    assert f"the header declares {edges} edges" in refusal(claiming(tmp_path / name, 2, edges))


@pytest.mark.parametrize("name", TEMPLATES)
@pytest.mark.parametrize("vertices", [10**12, 2**32 + 2, MOST_VERTICES + 1])
def test_too_many_vertices_are_refused(name: str, vertices: int, tmp_path: Path) -> None:
    assert refusal(claiming(tmp_path / name, vertices, 1)).endswith(
        f"declares {vertices} vertices, and the limit is {MOST_VERTICES}\n")


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_most_vertices_need_only_memory(ranks: int, tmp_path: Path) -> None:
    graph = claiming(tmp_path / "graph.gr", MOST_VERTICES, 1)
    assert refusal(graph, ranks=ranks).startswith("error: out of memory")


def test_a_vertex_file_cannot_pass_the_limit(tmp_path: Path) -> None:
    one_more = harness.write_graph(tmp_path / "more.v", [[0]])
    assert refusal(claiming(tmp_path / "graph.gr", MOST_VERTICES, 1), "--vertices", one_more) == (
        f"error: the graph has more than {MOST_VERTICES} vertices, which is the limit\n")
