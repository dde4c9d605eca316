"""Runs the baselines and the peers, each in its best setting, and checks their answers.

Every measurement gives `compute` seconds, or None where the peer is absent or lacks the work.
"""

import re
import shutil
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy

from graphs import Graph
from workspace import Failure, Figures, Word, Workspace, execute, made

KERNELS = ("wcc", "bfs", "sssp", "pagerank")
GAP_THREADS = {"OMP_NUM_THREADS": "2"}
GAP_SETTINGS: dict[str, list[list[Word]]] = {
    "wcc": [["cc"], ["cc_sv"]],
    "bfs": [["bfs"]],
    "sssp": [["sssp", "-d", delta] for delta in (2, 16, 64, 256, 1024)],
    "pagerank": [["pr_spmv", "-i", 20, "-t", 0]],
    "triangles": [["tc"]],
}


def numbers(pattern: str, text: str) -> list[float]:
    """What stands for # in each match of the pattern."""
    found = re.findall(pattern.replace("#", r"\s*([0-9][0-9.e+-]*)"), text)
    if not found:
        raise Failure(f"expected '{pattern}' in:\n{text[-2000:]}")
    return [float(number) for number in found]


def check_gap(work: str, graph: Graph, output: str) -> None:
    """GAP prints only a digest of its answer, and takes every id up to the largest for a vertex."""
    agrees: object
    answer, ids = graph.answer(work), numbers("Graph has # nodes", output)[0]
    if work == "wcc":
        agrees = numbers("There are # components", output) == [len(numpy.unique(answer[:int(ids)]))]
    elif work == "triangles":
        agrees = numbers("\n# triangles", output) == [answer.sum() / 3]
    elif work == "pagerank":
        top = [line.split(":") for line in re.findall(r"^\d+:\S+$", output, re.MULTILINE)]
        scale = len(graph.ids) / ids
        agrees = top and all(abs(answer[int(v)] * scale / float(x) - 1) < 1e-3 for v, x in top)
    else:
        reached = numpy.isfinite(answer[graph.ids]).sum()
        agrees = numbers("Tree (?:has|reaches) # nodes", output) == [reached]
    graph.require(agrees, "GAP", work)


@dataclass
class Peers:
    space: Workspace
    gap_folder: Path | None
    grape_program: Path | None
    pregel_program: Path | None

    def absent(self) -> list[str]:
        present = {"igraph": self.space.tool("igraph").exists(), "GAP": self.gap_folder,
                   "libgrape-lite": self.grape_program, "Pregel+": self.pregel_program}
        return [name for name, there in present.items() if not there]

    def _kept(self, name: str, program: Path, graph: Graph,
              measure: Callable[[], Figures]) -> Figures:
        """A peer that is built again is measured again."""
        path = graph.folder / f"{name}-{int(program.stat().st_mtime)}.json"
        return self.space.kept(path, measure)

    def _empty_folder(self) -> Path:
        folder = self.space.scratch / "peer"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        return folder

    def baseline(self, name: str, work: str, graph: Graph) -> Figures | None:
        """`name` is "sequential" or "igraph". The kernels share one loading of the graph."""
        tool = self.space.tool(name)
        works = [w for w in (KERNELS if work in KERNELS else [work])
                 if (name, w) != ("igraph", "pagerank")]
        if not tool.exists() or work not in works:
            return None

        def measure() -> Figures:
            folder = self._empty_folder()
            output, _ = execute(tool, graph.text("weighted"), folder, graph.source,
                                self.space.trials, *works)
            for each in works:
                values = numpy.fromfile(folder / each)[graph.ids]
                if each == "wcc":
                    graph.check_partition(name, values)
                else:
                    graph.check(name, each, values)
            return {each: statistics.median(numbers(f"{each} #", output)) for each in works}

        return {"compute": self._kept("-".join([name, *works]), tool, graph, measure)[work]}

    def gap(self, work: str, graph: Graph) -> Figures | None:
        if not self.gap_folder:
            return None
        folder = self.gap_folder

        def serialize(path: Path) -> None:
            flags, form = ("-swf", "weighted") if work == "sssp" else ("-sf", "plain")
            execute(folder / "converter", flags, graph.text(form), "-b", path, env=GAP_THREADS)

        def seconds(setting: list[Word], trials: int) -> float:
            file = made(graph.folder / ("gap.wsg" if work == "sssp" else "gap.sg"), serialize)
            output, _ = execute(folder / str(setting[0]), *setting[1:], "-f", file, "-a",
                                "-r", graph.source, "-n", trials, env=GAP_THREADS)
            check_gap(work, graph, output)
            return statistics.median(numbers("Trial Time:#", output))

        def measure() -> Figures:
            tried = [(seconds(setting, 1), setting) for setting in GAP_SETTINGS[work]]
            first, best = min(tried, key=lambda pair: pair[0])
            return {"compute": first if first > 3 else seconds(best, self.space.trials)}

        return self._kept(f"gap-{work}", folder / "converter", graph, measure)

    def gap_from_text(self, graph: Graph) -> Figures | None:
        """All of `cc`: `wall` seconds, `io` seconds to read and build, and `peak_rss_bytes`."""
        if not self.gap_folder:
            return None
        program = self.gap_folder / "cc"

        def trial() -> Figures:
            output, wall = execute("time", "-f", "Peak: %M", program, "-sf", graph.text("plain"),
                                   "-n", 1, env=GAP_THREADS)
            return {"wall": wall, "io": sum(numbers("(?:Read|Build) Time:#", output)),
                    "peak_rss_bytes": 1024 * numbers("Peak:#", output)[0]}

        return self._kept("gap-text", program, graph, lambda: self.space.repeat(trial))

    def _grape_trial(self, program: Path, work: str, graph: Graph, ranks: int,
                     check: bool) -> Figures:
        """Fragments are kept in libgrape-lite's own binary form, since only compute is compared."""
        files, results = graph.converted(), self._empty_folder()
        output, wall = execute(
            *self.space.launcher(ranks), program, "--opt", "--application", work,
            "--app_concurrency", 2 // ranks, "--efile", files / "edges",
            "--vfile", files / "vertices", "--partitioner_type", "segment",
            "--idxer_type", "sorted_array", "--serialize", "--deserialize",
            "--serialization_prefix", graph.folder / "grape", "--pr_mr", 20,
            "--bfs_source", graph.source, "--sssp_source", graph.source,
            "--out_prefix", results if check else "")
        if check:
            values = graph.read_values("libgrape-lite", results.iterdir())
            if work == "wcc":
                graph.check_partition("libgrape-lite", values)
            else:
                graph.check("libgrape-lite", work, numpy.where(values > 1e18, numpy.inf, values))
        return {"compute": numbers("run algorithm:#", output)[0], "wall": wall, "ranks": ranks}

    def grape(self, work: str, graph: Graph) -> Figures | None:
        if not self.grape_program:
            return None
        program = self.grape_program

        def measure() -> Figures:
            tried = [self._grape_trial(program, work, graph, ranks, ranks == 2) for ranks in (1, 2)]
            best = min(tried, key=lambda figures: figures["compute"])
            return self.space.repeat(
                lambda: self._grape_trial(program, work, graph, int(best["ranks"]), False), [best])

        return self._kept(f"grape-{work}", program, graph, measure)

    def pregel(self, graph: Graph) -> Figures | None:
        """S-V at 2 ranks, with its `supersteps`. Pregel+ has no threads."""
        if not self.pregel_program:
            return None
        program = self.pregel_program

        def trial() -> Figures:
            results = self._empty_folder() / "results"
            output, wall = execute(*self.space.launcher(2), program, graph.converted() / "pregel",
                                   results)
            graph.check_partition("Pregel+", graph.read_values("Pregel+", results.iterdir()))
            return {"compute": numbers("Total Computational Time :#", output)[0], "wall": wall,
                    "supersteps": max(numbers("Superstep # done", output))}

        return self._kept("pregel-sv", program, graph, lambda: self.space.repeat(trial))
