"""The section on how memory and traffic follow the number of ranks. Both are counts, so they hold
even where the ranks outnumber the cores."""

import jobs
from graphs import SHAPES, Graph
from peers import Peers
from report import Cell, Targets, table
from workspace import Figures, progress

RANKS = (1, 2, 4, 8, 16)
PROGRAMS = ("sv", "pagerank")


def ranks(peers: Peers, _targets: Targets) -> None:
    """Bytes for each edge at 1 to 16 ranks: the peak memory of all ranks, less what they take with
    an empty graph; what is sent between ranks while computing; and while loading."""
    space = peers.space
    empty = space.scratch / "empty.txt"
    empty.touch()
    idle = {count: jobs.run(space, "sv", empty, ranks=count)["peak_rss_bytes"] for count in RANKS}
    runs: dict[tuple[str, str], list[Figures]] = {}
    for program in PROGRAMS:
        for graph in (Graph(space, shape) for shape in SHAPES):
            progress(f"measuring {program} on {graph.folder.name}, -n {RANKS}")
            arguments = jobs.arguments_for(program, graph)
            runs[program, graph.shape] = [
                jobs.run(space, program, *arguments, ranks=count) for count in RANKS]
    for trial in (trial for trials in runs.values() for trial in trials):
        trial["memory"] = trial["peak_rss_bytes"] - idle[round(trial["ranks"])]

    columns = [f"-n {count}" for count in RANKS]
    for title, figure in ("Memory", "memory"), ("Computing", "bytes"), ("Loading", "load_bytes"):
        rows: list[list[Cell]] = [
            [f"{program} on {shape}", round(trials[0]["edges"]), round(trials[0]["vertices"]),
             *(trial[figure] / trial["edges"] for trial in trials)]
            for (program, shape), trials in runs.items()]
        table([title, "Edges", "Vertices", *columns], rows)
    table(["Empty graph", *columns],
          [["MB on each rank", *(idle[count] / count / 1e6 for count in RANKS)]])
