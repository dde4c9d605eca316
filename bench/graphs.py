"""The benchmark graphs: their files in each form, and the right answers on them."""

import functools
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy
from numpy.typing import NDArray

from workspace import FORMAT, Failure, Workspace, execute, made

SHAPES = ("kron", "road", "ws")
Values = NDArray[numpy.float64]


def smallest_in_group(ids: Values, labels: Values) -> Values:
    """Renames each label to the first of the ascending ids that bear it."""
    _, first, group = numpy.unique(labels, return_index=True, return_inverse=True)
    return ids[first][group]


@dataclass(frozen=True)
class Graph:
    space: Workspace
    shape: str
    factor: float = 1

    @functools.cached_property
    def folder(self) -> Path:
        name = f"{self.shape}-x{self.space.size * self.factor:g}-seed{self.space.seed}"
        return made(self.space.folder / FORMAT / name, Path.mkdir)

    def text(self, form: str) -> Path:
        """The edge list: "plain", "weighted" or "names". GAP goes by the suffix."""
        def generate(path: Path) -> None:
            with path.open("wb") as file:
                words = self.shape, self.space.size * self.factor, self.space.seed, form
                status = subprocess.call([self.space.tool("generate"), *map(str, words)],
                                         stdout=file)
            if status != 0:
                raise Failure(f"cannot generate {path}")

        return made(self.folder / (form + (".wel" if form == "weighted" else ".el")), generate)

    def converted(self) -> Path:
        """The folder of forms without repeats, which convert.c describes."""
        def convert(folder: Path) -> None:
            folder.mkdir(exist_ok=True)
            execute(self.space.tool("convert"), self.text("weighted"), folder)

        return made(self.folder / "converted", convert)

    @functools.cached_property
    def ids(self) -> NDArray[numpy.int64]:
        """The vertices in ascending order: the ids that have edges, and so a rank."""
        return numpy.flatnonzero(self.answer("pagerank"))

    @functools.cached_property
    def edges(self) -> int:
        """Without repeats."""
        return (self.converted() / "edges").read_bytes().count(b"\n")

    @functools.cached_property
    def source(self) -> int:
        """The smallest id of the largest component."""
        return int(numpy.bincount(self.answer("wcc").astype(int)).argmax())

    def answer(self, work: str) -> Values:
        """The sequential baseline's values, indexed by id."""
        def solve(path: Path) -> None:
            source = self.source if work in ("bfs", "sssp") else 0
            execute(self.space.tool("sequential"), self.text("weighted"), self.folder, source, 1,
                    work)
            (self.folder / work).rename(path)

        return numpy.fromfile(made(self.folder / f"{work}.answer", solve))

    def require(self, agrees: object, who: str, work: str) -> None:
        if not agrees:
            raise Failure(f"{who} gives another answer for {work} on {self.folder.name}")

    def check(self, who: str, work: str, values: Values) -> None:
        """Holds a value for each vertex against the answer."""
        expected = self.answer(work)[self.ids]
        rounding = 1e-9 if work == "pagerank" else 0
        same = values.shape == expected.shape and numpy.allclose(values, expected, rounding, 0)
        self.require(same, who, work)

    def check_partition(self, who: str, labels: Values) -> None:
        """As `check`, for components under any labels."""
        self.check(who, "wcc", smallest_in_group(self.ids.astype(float), labels))

    def read_values(self, who: str, files: Iterable[Path], header_lines: int = 0) -> Values:
        """The values in `id value` files of any order, which must name each vertex once."""
        rows = numpy.vstack([numpy.loadtxt(file, skiprows=header_lines, ndmin=2) for file in files])
        rows = rows[rows[:, 0].argsort(kind="stable")]
        self.require(numpy.array_equal(rows[:, 0], self.ids), who, "the set of vertices")
        return rows[:, 1]
