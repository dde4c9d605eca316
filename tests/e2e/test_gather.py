"""Passes that read past a list's end, and ahead of it, on a graph whose edges lead far."""

import random
from pathlib import Path

import pytest

from harness import close, interpret, run, source, write_graph

READERS = """\
for v in V
  local X[v] := v % 1000 == 0 ? inf : 1 / (v + 1)
end
do
  for v in V
    local Sum[v] := sum [X[e.id] | e <- In[v]]
    local Least[v] := minimum [X[e.id] | e <- Nbr[v]]
    local Weighed[v] := sum [X[e.id] * e.w | e <- Out[v], e.w > 1 && X[e.id] < 0.5]
    if (v % 97 == iteration)
      local X[v] := 2
  end
until iteration == 3
"""


@pytest.mark.sanitize
def test_only_a_list_of_its_own_counts_for_a_vertex(tmp_path: Path) -> None:
    """An infinity in the next list must not leak in. The lists have 0 to 9 edges."""
    draw, size = random.Random(1), 180_000
    graph = write_graph(tmp_path / "far.txt", [
        (draw.randrange(size), v, draw.randint(1, 3)) for v in range(size)
        for _ in range(v % 10 if v % 200 < 10 else 1)])
    program = source(READERS)
    assert close(run(program, graph, ranks=2).table, interpret(program, graph).table)
