"""Graphs of a known shape, for tests that pin counts."""

import random
from pathlib import Path

from harness import write_graph


def path_graph(folder: Path, vertices: int) -> Path:
    return write_graph(folder / "path.txt", [(v, v + 1) for v in range(vertices - 1)])


def star(folder: Path, leaves: int) -> Path:
    """The hub is vertex 0."""
    return write_graph(folder / "star.txt", [(leaf, 0) for leaf in range(1, leaves + 1)])


def lattice(folder: Path, side: int) -> Path:
    """With seeded weights from 1 to 9."""
    draw = random.Random(side)
    cells = range(side * side)
    pairs = [(v, v + 1) for v in cells if (v + 1) % side] + [(v, v + side) for v in cells[:-side]]
    return write_graph(folder / "lattice.txt", [(a, b, draw.randint(1, 9)) for a, b in pairs])
