"""Graphs of a known shape, for tests that pin counts."""

import random
from pathlib import Path

from harness import write_graph

# Shortest paths in which only the vertices that have just improved are read.
WITH_A_FLAG = """\
output D
for v in V
  local D[v] := (Id[v] == 0 ? 0 : inf)
  local A[v] := (Id[v] == 0)
end
do
  for v in V
    let least = minimum [D[e.id] + e.w | e <- In[v], A[e.id]]
    local A[v] := false
    if (least < D[v])
      local A[v] := true
      local D[v] := least
  end
until fix[D]
"""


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
