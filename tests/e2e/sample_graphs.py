"""Seeded random graphs with self-loops, repeats, isolated vertices and sparse ids.

A Sample holds both the files that a job reads and the graph that the job should see in them.
"""

import functools
import random
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from harness import Argument, write_graph


@dataclass
class Sample:
    folder: Path
    vertices: list[int]
    rows: list[tuple[int, int, float]]
    undirected: bool = False

    @functools.cached_property
    def arguments(self) -> list[Argument]:
        edges = write_graph(self.folder / "edges.txt", self.rows)
        ids = write_graph(self.folder / "vertices.txt", [[v] for v in self.vertices])
        return [edges, "--vertices", ids, *["--undirected"] * self.undirected]

    def input(self, field: str, values: Mapping[int, object]) -> list[Argument]:
        return ["--input", f"{field}={write_graph(self.folder / field, values.items())}"]

    def _merged(self, forward: bool, backward: bool) -> dict[int, dict[int, float]]:
        lists: dict[int, dict[int, float]] = {v: {} for v in self.vertices}
        for a, b, weight in sorted(self.rows, key=lambda row: -row[2]):
            if forward or self.undirected:
                lists[a][b] = weight
            if backward or self.undirected:
                lists[b][a] = weight
        return lists

    @functools.cached_property
    def out(self) -> dict[int, dict[int, float]]:
        """Each vertex's targets, with the smallest weight of an edge to each."""
        return self._merged(True, False)

    @functools.cached_property
    def into(self) -> dict[int, dict[int, float]]:
        return self._merged(False, True)

    @functools.cached_property
    def around(self) -> dict[int, dict[int, float]]:
        """Neighbours in either direction, the vertex itself included if it has a self-loop."""
        return self._merged(True, True)

    def others(self, vertex: int) -> set[int]:
        return set(self.around[vertex]) - {vertex}

    @property
    def source(self) -> int:
        """A vertex from which much can be reached."""
        return max(self.vertices, key=lambda v: len(self.out[v]))


def random_sample(folder: Path, seed: int, undirected: bool = False) -> Sample:
    """A dense core, a sparse fringe that hangs on it, a separate part, and isolated vertices."""
    draw = random.Random(seed)
    ids = draw.sample(range(-50, 5000), 150)
    core, fringe, apart = ids[:16], ids[12:110], ids[110:144]
    pairs = [
        (draw.choice(part), draw.choice(part))
        for part, count in ((core, 90), (fringe, 150), (apart, 45)) for _ in range(count)
    ]
    pairs += [(v, v) for v in draw.sample(ids[:146], 8)]
    pairs += draw.sample(pairs, 20) + [(b, a) for a, b in draw.sample(pairs, 30)]
    draw.shuffle(pairs)
    return Sample(folder, sorted(ids), [(a, b, draw.randrange(12) / 2) for a, b in pairs],
                  undirected)
