"""The sections on how costs follow the input. Each docstring heads its tables."""

import math
import tempfile

import jobs
from graphs import SHAPES, Graph
from peers import Peers
from report import Cell, Targets, megabytes, table
from workspace import ROOT, Figures, execute, progress


def wcc_from(graph: Graph, form: str) -> Figures:
    """With no limit on time. A first run pays for cold memory, and that must weigh no more in a
    large graph's median than in a small one's."""
    file = graph.text(form)
    progress(f"measuring wcc on {file}")
    return graph.space.repeat(lambda: jobs.run(graph.space, "wcc", file, "--undirected"),
                              seconds=math.inf)


def names(peers: Peers, targets: Targets) -> None:
    """Seconds to load at 2 ranks with ids such as `user_123`, and with numbers."""
    rows: list[list[Cell]] = []
    for graph in (Graph(peers.space, shape) for shape in SHAPES):
        numbered, named = jobs.measure("wcc", graph), wcc_from(graph, "names")
        graph.require(all(named[n] == numbered[n] for n in ("vertices", "edges")), "wcc", "names")
        cost = named["load_seconds"] / numbered["load_seconds"]
        rows.append([graph.shape, numbered["load_seconds"], named["load_seconds"], cost,
                     megabytes(named["peak_rss_bytes"])])
        targets.at_most(f"loading {graph.shape}, names / numbers", cost, 4)
    table(["Graph", "Numbers", "Names", "Names / numbers", "Peak MB with names"], rows)


def tenfold(peers: Peers, targets: Targets) -> None:
    """`wcc` at 2 ranks on ten times the edges. Growth is that of the cost for each edge."""
    rows: list[list[Cell]] = []
    for shape in SHAPES:
        small = jobs.measure("wcc", Graph(peers.space, shape))
        large = wcc_from(Graph(peers.space, shape, 10), "plain")
        time, memory = (large[name] / large["edges"] / (small[name] / small["edges"])
                        for name in ("io", "peak_rss_bytes"))
        rows.append([shape, small["io"], large["io"], time, megabytes(small["peak_rss_bytes"]),
                     megabytes(large["peak_rss_bytes"]), memory])
        targets.at_most(f"ten times {shape}, growth of load + write", time, 1.5)
        targets.at_most(f"ten times {shape}, growth of memory", memory, 1.5)
    table(["Graph", "Load + write", "at ten times", "Growth", "Peak MB", "at ten times", "Growth"],
          rows)


def path(peers: Peers, targets: Targets) -> None:
    """Compute seconds of `bfs` at 2 ranks from one end of a path. Without reordering it takes a
    superstep for each vertex. Growth is that of the time for each vertex: 1 is linear, and 4
    quadratic."""
    rows: list[list[Cell]] = []
    for options in ("-O2",), ("-O2", "-fno-reorder"):
        short, long = (jobs.measure("bfs", Graph(peers.space, "path", factor), options=options)
                       for factor in (0.25, 1))
        growth = long["compute_seconds"] / short["compute_seconds"] / 4
        rows.append([" ".join(options), round(long["vertices"]), long["compute_seconds"],
                     short["compute_seconds"], growth, round(long["supersteps"])])
        targets.at_most(f"bfs on a path, {' '.join(options)}, growth", growth, 1.5)
    table(["Options", "Vertices", "Seconds", "A quarter as long", "Growth", "Supersteps"], rows)


def startup(peers: Peers, targets: Targets) -> None:
    """Seconds that `palgolc run sv examples/friends.txt` takes, compiling included."""
    def trial() -> Figures:
        with tempfile.TemporaryDirectory() as cache:
            command = peers.space.palgolc, "run", "sv", ROOT / "examples" / "friends.txt"
            first, cached = (execute(*command, env={"XDG_CACHE_HOME": cache})[1] for _ in range(2))
        return {"first": first, "cached": cached, "wall": first + cached}

    seconds = peers.space.repeat(trial)
    table(["First", "Cached"], [[seconds["first"], seconds["cached"]]])
    targets.at_most("first `palgolc run`, seconds", seconds["first"], 2)
    targets.at_most("cached `palgolc run`, seconds", seconds["cached"], 0.3)
