"""The sections that set jobs beside other engines. Each docstring heads its tables."""

import jobs
from graphs import SHAPES, Graph
from peers import KERNELS, Peers
from report import Cell, Targets, geometric_mean, megabytes, over_all, pick, ratio, table


def kernels(peers: Peers, targets: Targets) -> None:
    """Compute seconds, at 2 ranks unless marked, with each peer on the same two cores."""
    rows: list[list[Cell]] = []
    to_gap, from_grape = [], []
    for work in KERNELS:
        for graph in (Graph(peers.space, shape) for shape in SHAPES):
            ours = jobs.measure(work, graph)["compute_seconds"]
            alone = jobs.measure(work, graph, ranks=1)["compute_seconds"]
            gap, grape = pick(peers.gap(work, graph)), pick(peers.grape(work, graph))
            own = [pick(peers.baseline(name, work, graph)) for name in ("sequential", "igraph")]
            to_gap.append(ratio(ours, gap))
            from_grape.append(ratio(grape, ours))
            rows.append([work, graph.shape, ours, alone, alone / ours, *own, gap, grape,
                         to_gap[-1], from_grape[-1]])
    table(["Work", "Graph", "Palgol", "1 rank", "1 rank / 2", "Sequential C", "igraph", "GAP",
           "libgrape-lite", "Palgol / GAP", "libgrape-lite / Palgol"], rows)
    targets.at_least("libgrape-lite / Palgol, least cell", over_all(min, from_grape), 1)
    targets.at_least("libgrape-lite / Palgol, geometric mean", geometric_mean(from_grape), 2)
    targets.at_most("Palgol / GAP, geometric mean", geometric_mean(to_gap), 1.25)
    targets.at_most("Palgol / GAP, greatest cell", over_all(max, to_gap), 2.5)


def sv(peers: Peers, targets: Targets) -> None:
    """Compute seconds of S-V at 2 ranks, against the hand-written S-V of Pregel+."""
    rows: list[list[Cell]] = []
    for graph in (Graph(peers.space, shape) for shape in SHAPES):
        ours, theirs = jobs.measure("sv", graph), peers.pregel(graph)
        alone = jobs.measure("sv", graph, ranks=1)
        gain = ratio(pick(theirs), ours["compute_seconds"])
        rows.append([graph.shape, ours["compute_seconds"], alone["compute_seconds"], pick(theirs),
                     gain, ours["supersteps"], pick(theirs, "supersteps")])
        targets.at_least(f"S-V on {graph.shape}, Pregel+ / Palgol", gain,
                         50 if graph.shape == "kron" else 20)
    table(["Graph", "Palgol", "1 rank", "Pregel+", "Pregel+ / Palgol", "Supersteps",
           "Pregel+ supersteps"], rows)


def triangles(peers: Peers, targets: Targets) -> None:
    """Compute seconds and peak memory at 2 ranks. GAP counts only the total; the others count at
    each vertex. The adjacency is 4 bytes for each vertex and for each end of an edge."""
    rows: list[list[Cell]] = []
    for graph in (Graph(peers.space, shape) for shape in SHAPES):
        ours, gap = jobs.measure("triangles", graph), pick(peers.gap("triangles", graph))
        own = [pick(peers.baseline(name, "triangles", graph)) for name in ("sequential", "igraph")]
        seconds, peak = ours["compute_seconds"], ours["peak_rss_bytes"]
        adjacency = 4 * (len(graph.ids) + 2 * graph.edges)
        rows.append([graph.shape, seconds, *own, gap, ratio(seconds, gap), megabytes(peak),
                     megabytes(adjacency)])
        if graph.shape == "kron":
            targets.at_most("triangles on kron, Palgol / GAP", ratio(seconds, gap), 1.5)
            targets.at_most("triangles on kron, peak memory / adjacency", peak / adjacency, 4)
    table(["Graph", "Palgol", "Sequential C", "igraph", "GAP", "Palgol / GAP", "Peak MB",
           "Adjacency MB"], rows)


def loading(peers: Peers, targets: Targets) -> None:
    """`wcc` at 2 ranks from a text file to a result file, in seconds, against GAP's `cc`, which
    writes no result. Memory is summed over ranks."""
    rows: list[list[Cell]] = []
    for graph in (Graph(peers.space, shape) for shape in SHAPES):
        ours, gap = jobs.measure("wcc", graph), peers.gap_from_text(graph)
        share, gain = ratio(ours["io"], pick(gap, "io")), ratio(pick(gap, "wall"), ours["wall"])
        peak, gap_peak = ours["peak_rss_bytes"], pick(gap, "peak_rss_bytes")
        rows.append([graph.shape, ours["load_seconds"], ours["write_seconds"], pick(gap, "io"),
                     ours["wall"], pick(gap, "wall"), megabytes(peak), megabytes(gap_peak)])
        kron = graph.shape == "kron"
        targets.at_most(f"load + write on {graph.shape} / GAP's read + build", share,
                        0.25 if kron else 0.4)
        targets.at_least(f"whole process on {graph.shape}, GAP / Palgol", gain, 3 if kron else 2)
        if kron:
            targets.at_most("peak memory on kron, Palgol / GAP", ratio(peak, gap_peak), 1.5)
    table(["Graph", "Load", "Write", "GAP read + build", "Whole process", "GAP whole process",
           "Peak MB", "GAP peak MB"], rows)
