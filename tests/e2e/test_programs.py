"""Holds every shipped program against igraph, a plain sequential routine or a validity check."""

import collections
import itertools
import math
import random
from math import inf

import igraph
import numpy
import pytest

from harness import PROGRAMS, close, run
from sample_graphs import Sample, random_sample


@pytest.fixture(params=[(1, 1, False), (3, 2, False), (1, 3, True)],
                ids=["directed-1", "directed-3", "undirected-1"])
def case(request, tmp_path):
    """A graph, and a function that runs a program on it."""
    ranks, seed, undirected = request.param
    graph = random_sample(tmp_path, seed, undirected)

    def job(program, *arguments, **params):
        settings = [word for item in params.items() for word in ("-p", "%s=%s" % item)]
        return run(program, *graph.arguments, *arguments, *settings, ranks=ranks)

    return graph, job


def to_igraph(graph, directed=True):
    """With the vertices numbered in order. The undirected form has no self-loops."""
    number = {v: i for i, v in enumerate(graph.vertices)}
    lists = graph.out if directed else graph.around
    edges = [(a, b) for a in lists for b in lists[a] if directed or a < b]
    return igraph.Graph(len(number), [(number[a], number[b]) for a, b in edges], directed,
                        edge_attrs={"weight": [lists[a][b] for a, b in edges]})


def by_vertex(graph, values):
    return dict(zip(graph.vertices, values, strict=True))


def smallest_of_each(graph, components):
    return by_vertex(graph, [graph.vertices[min(components[c])] for c in components.membership])


def distances(graph, weights=None):
    start = graph.vertices.index(graph.source)
    return by_vertex(graph, to_igraph(graph).distances(start, weights=weights, mode="out")[0])


def matrix(graph, weighted=False):
    return numpy.array([[(graph.out[a][b] if weighted else 1.0) if b in graph.out[a] else 0.0
                         for b in graph.vertices] for a in graph.vertices])


def test_every_program_is_tested_here_and_says_what_it_does():
    for path in PROGRAMS.glob("*.pal"):
        assert f"test_{path.stem}" in globals()
        text = path.read_text()
        assert text.splitlines()[0].endswith(".") and "# Outputs:" in text and "# Source:" in text


def test_sv(case):
    graph, job = case
    assert job("sv").column() == smallest_of_each(graph, to_igraph(graph).components("weak"))


def test_wcc(case):
    graph, job = case
    assert job("wcc").column() == smallest_of_each(graph, to_igraph(graph).components("weak"))


def test_scc(case):
    graph, job = case
    assert job("scc").column() == smallest_of_each(graph, to_igraph(graph).components("strong"))


def test_bfs(case):
    graph, job = case
    assert job("bfs", source=graph.source).column() == distances(graph)


def test_sssp(case):
    graph, job = case
    assert job("sssp", source=graph.source).column() == distances(graph, "weight")


def test_sssp_paths(case):
    graph, job = case
    result = job("sssp_paths", source=graph.source)
    distance, before = distances(graph, "weight"), result.column("Predecessor")
    assert result.column() == distance
    for v in graph.vertices:
        if v == graph.source or distance[v] == inf:
            assert before[v] == inf
            continue
        path = [v]
        while path[-1] != graph.source:
            assert before[path[-1]] not in path
            path.append(before[path[-1]])
        assert sum(graph.out[a][b] for b, a in itertools.pairwise(path)) == distance[v]


def test_diameter(case):
    graph, job = case
    result, distance = job("diameter", source=graph.source), distances(graph, "weight")
    found = result.stats["results"]
    assert result.column() == distance
    assert found["diameter"] == distance[found["farthest"]] == max({*distance.values()} - {inf})


def test_reach(case):
    graph, job = case
    expected = {v: hops < inf for v, hops in distances(graph).items()}
    assert job("reach", source=graph.source).column() == expected


def test_reach_n(case):
    graph, job = case
    hops = distances(graph)
    enough = sorted(hops.values())[24]
    assert enough < max({*hops.values()} - {inf})
    result = job("reach_n", source=graph.source, n=25)
    assert result.column() == {v: hops[v] <= enough for v in hops}
    assert result.stats["results"]["reached"] == sum(result.column().values())


def test_reach_rank(case):
    graph, job = case
    hops = distances(graph)
    expected = {v: sum(h <= hops[v] for h in hops.values()) if hops[v] < inf else inf for v in hops}
    assert job("reach_rank", source=graph.source).column() == expected


def test_pagerank(case):
    graph, job = case
    expected = by_vertex(graph, to_igraph(graph).pagerank(damping=0.6))
    assert close(job("pagerank", damping=0.6, rounds=50).column(), expected, 1e-7)


def test_personalized_pagerank(case):
    graph, job = case
    ranks = to_igraph(graph).personalized_pagerank(
        damping=0.6, reset_vertices=graph.vertices.index(graph.source))
    result = job("personalized_pagerank", source=graph.source, damping=0.6, rounds=60)
    assert close(result.column(), by_vertex(graph, ranks), 1e-6)


def test_weighted_pagerank(case):
    graph, job = case
    count = len(graph.vertices)
    walk = numpy.array([row / row.sum() if row.any() else numpy.full(count, 1 / count)
                        for row in matrix(graph, weighted=True)])
    ranks = numpy.linalg.solve(numpy.eye(count) - 0.6 * walk.T, numpy.full(count, 0.4 / count))
    result = job("weighted_pagerank", damping=0.6, rounds=50)
    assert close(result.column(), by_vertex(graph, ranks.tolist()), 1e-7)


def test_hits(case):
    graph, job = case
    links, hub = matrix(graph), numpy.ones(len(graph.vertices))
    for _ in range(20):
        authority = links.T @ hub
        hub = links @ authority
    result = job("hits")
    for name, scores in ("Authority", authority), ("Hub", hub):
        assert close(result.column(name), by_vertex(graph, (scores / scores.sum()).tolist()))


def test_cdlp(case):
    graph, job = case
    label = {v: v for v in graph.vertices}
    for _ in range(10):
        votes = {v: collections.Counter(label[u] for u in [*graph.into[v], *graph.out[v]])
                 for v in label}
        label = {v: max(sorted(votes[v]), key=votes[v].get, default=label[v]) for v in label}
    assert job("cdlp").column() == label


def test_lcc(case):
    graph, job = case

    def clustering(v):
        pairs = list(itertools.permutations(graph.others(v), 2))
        return sum(b in graph.out[a] for a, b in pairs) / max(1, len(pairs))

    assert close(job("lcc").column(), {v: clustering(v) for v in graph.vertices})


def test_triangles(case):
    graph, job = case
    triangles = to_igraph(graph, directed=False).cliques(3, 3)
    corners = collections.Counter(graph.vertices[i] for corner in triangles for i in corner)
    result = job("triangles")
    assert result.column() == {v: corners[v] for v in graph.vertices}
    assert result.stats["results"]["total"] == len(triangles) > 0


def test_kcore(case):
    graph, job = case
    assert job("kcore").column() == by_vertex(graph, to_igraph(graph, directed=False).coreness())


def test_bcc(case):
    graph, job = case
    blocks, cuts = to_igraph(graph, directed=False).biconnected_components(True)
    result = job("bcc")
    assert result.column() == by_vertex(graph, [i in cuts for i in range(len(graph.vertices))])
    labelled = collections.defaultdict(set)
    for i, label in enumerate(result.column("Block").values()):
        labelled[label].add(i)
    blocks = [set(block) for block in blocks]
    for members in labelled.values():
        assert len(members) == 1 or any(members <= block for block in blocks)
    for block in blocks:
        assert any(block - set(cuts) <= members for members in labelled.values())


def test_msf(case):
    graph, job = case
    whole, result = to_igraph(graph, directed=False), job("msf")
    ends = [(v, u, w) for v, edges in result.column().items() for u, w in edges]
    assert all(graph.around[v][u] == w and (u, v, w) in ends for v, u, w in ends)
    forest = to_igraph(Sample(graph.folder, graph.vertices, ends), directed=False)
    assert forest.components().membership == whole.components().membership
    assert len(ends) == 2 * (whole.vcount() - len(whole.components()))
    least = sum(whole.spanning_tree("weight").es["weight"])
    assert result.stats["results"]["weight"] == sum(forest.es["weight"]) == least


def test_coloring(case):
    graph, job = case
    result = job("coloring")
    color = result.column()
    for v in graph.vertices:
        taken = {color[u] for u in graph.others(v)}
        assert color[v] not in taken and taken >= set(range(color[v]))
    assert result.stats["results"]["colors"] == len(set(color.values()))


def test_bipartite_matching(case):
    graph, job = case
    left = {v for v in graph.vertices if v % 2}
    mate = job("bipartite_matching", *graph.input("Left", dict.fromkeys(left, "true"))).column()
    for v in graph.vertices:
        across = {u for u in graph.around[v] if (u in left) != (v in left)}
        if mate[v] == inf:
            assert all(mate[u] != inf for u in across)
        else:
            assert mate[v] in across and mate[mate[v]] == v


def test_weighted_matching(case):
    graph, job = case
    mate, weight = dict.fromkeys(graph.vertices, inf), 0
    for cost, a, b in sorted((-graph.around[a][b], a, b) for a in mate for b in graph.others(a)):
        if mate[a] == mate[b] == inf:
            mate[a], mate[b], weight = b, a, weight - cost
    result = job("weighted_matching")
    assert result.column() == mate and result.stats["results"]["weight"] == weight


def test_simulation(case):
    graph, job = case
    labels, edges = [0, 1, 0, 1], [(0, 1), (1, 2), (2, 0), (1, 3)]
    pairs = {(q, v) for q, label in enumerate(labels) for v in graph.vertices if v % 2 == label}
    while broken := {(q, v) for q, v in pairs for a, b in edges
                     if a == q and not any((b, u) in pairs for u in graph.out[v])}:
        pairs -= broken
    given = graph.input("Label", {v: 1 for v in graph.vertices if v % 2})
    result = job("simulation", *given, labels=labels, edges=edges)
    assert result.stats["results"]["matched"] is True
    assert result.column() == {v: [q for q in range(4) if (q, v) in pairs] for v in graph.vertices}


def test_simulation_is_empty_if_one_node_has_no_match(tmp_path):
    graph = random_sample(tmp_path, 1)
    result = run("simulation", *graph.arguments, "-p", "labels=[0,5,0]", "-p", "edges=[(0,2)]")
    assert result.stats["results"]["matched"] is False and not any(result.column().values())


def test_cf(case):
    graph, job = case
    result = job("cf", factors=12, rounds=40)
    vector = result.column()
    ratings = [(a, b, w) for a in graph.around for b, w in graph.around[a].items()]
    misses = [w - numpy.dot(vector[a], vector[b]) for a, b, w in ratings]
    error = math.sqrt(numpy.mean(numpy.square(misses)))
    assert {len(x) for x in vector.values()} == {12}
    assert close(result.stats["results"]["error"], error)
    assert error < 0.5 * numpy.std([w for _, _, w in ratings])


@pytest.mark.parametrize("ranks", [1, 3])
def test_list_ranking(tmp_path, ranks):
    ids = random.Random(ranks).sample(range(1000), 120)
    lists = [ids[:70], ids[70:100], ids[100:110] + ids[40:70], *([v] for v in ids[110:])]
    links = [(a, b, 7) for chain in lists for a, b in itertools.pairwise(chain)]
    graph = Sample(tmp_path, sorted(ids), [*links, (ids[69], ids[69], 7)])
    expected = {v: rank for chain in lists for rank, v in enumerate(reversed(chain))}
    assert run("list_ranking", *graph.arguments, ranks=ranks).column() == expected


@pytest.mark.parametrize("program, edges, arguments, message", [
    ("list_ranking", "1 2\n1 3\n", [], "at most one out-edge"),
    ("list_ranking", "1 2\n2 3\n3 4\n4 1\n", [], "runs into a cycle"),
    ("bipartite_matching", "1 2\n", [], "--input Left=FILE"),
    ("weighted_pagerank", "1 2 -1\n", [], "negative weight"),
    ("simulation", "1 2\n", ["-p", "labels=[0]", "-p", "edges=[(0,1)]"], "has no label"),
])
def test_unsuitable_input_is_refused(program, edges, arguments, message):
    assert message in run(program, "-", *arguments, stdin=edges, status=1).stderr
