"""Counts of the work that -O2 skips, with the reordering of loops off."""

from pathlib import Path

import pytest

from harness import close, interpret, run, source, write_graph
from shapes import WITH_A_FLAG, lattice, path_graph, star

IN_STEP = ["-fno-reorder"]

# A pulse moves along the path, so terms rise and then fall. The outer loop sends it twice.
PULSE = """\
do
  for v in V
    local On[v] := (v == 0)
  end
  do
    for v in V
      local On[v] := or [On[e.id] | e <- In[v]]
      local Sum[v] += sum [On[e.id] ? 5000 : 0 | e <- Nbr[v]]
      local Top[v] := maximum [On[e.id] ? e.id : -inf | e <- Nbr[v]]
      local All[v] := and [!On[e.id] | e <- Out[v]]
      local Prod[v] := product [On[e.id] ? 0 : 3 | e <- Nbr[v]]
    end
    let lit = sum [1 | v <- V, On[v]]
  until lit == 0 || iteration == 150
until iteration == 2
"""


def test_a_plain_fixed_point_needs_no_active_flag(tmp_path: Path) -> None:
    graph = [lattice(tmp_path, 300), "--undirected"]
    plain = run("sssp", *graph, ranks=2, options=IN_STEP, cflags="-O1")
    flagged = run(source(WITH_A_FLAG), *graph, ranks=2, options=IN_STEP, cflags="-O1")
    bulk = run("sssp", *graph, ranks=2, options=["-O1"], cflags="-O1")
    assert plain.column() == flagged.column() == bulk.column()
    assert plain.stats["edge_visits"] <= flagged.stats["edge_visits"]
    assert plain.stats["edge_visits"] * 20 <= bulk.stats["edge_visits"]


def test_a_search_along_a_path_runs_two_vertices_a_superstep(tmp_path: Path) -> None:
    outcome = run("sssp", path_graph(tmp_path, 2000), ranks=2, options=IN_STEP)
    assert sum(step["active"] > 2 for step in outcome.stats["steps"]) < 20
    assert outcome.stats["messages"] == 1


@pytest.mark.parametrize("switch, key", [("changes", "messages"), ("remember", "edge_visits")])
def test_each_switch_gives_work_back(tmp_path: Path, switch: str, key: str) -> None:
    graph = [lattice(tmp_path, 40), "--undirected"]
    lean = run("sssp", *graph, ranks=2, options=IN_STEP)
    full = run("sssp", *graph, ranks=2, options=[*IN_STEP, f"-fno-{switch}"])
    assert lean.table == full.table
    assert lean.stats[key] < full.stats[key]


def test_without_inactivation_every_vertex_runs(tmp_path: Path) -> None:
    outcome = run("sssp", path_graph(tmp_path, 50), options=[*IN_STEP, "-fno-inactivate"])
    assert {step["active"] for step in outcome.stats["steps"][:-1]} == {50}


@pytest.mark.parametrize("plan", ["bulk", "dependency", "incremental", "delta"])
def test_every_plan_follows_terms_that_rise_and_fall(tmp_path: Path, plan: str) -> None:
    graph = path_graph(tmp_path, 200)
    outcome = run(source(PULSE), graph, "--plan", plan, ranks=3)
    assert outcome.table == interpret(source(PULSE), graph).table
    assert plan in {step["plan"] for step in outcome.stats["steps"]}


def test_requests_stand_while_pointers_do(tmp_path: Path) -> None:
    program = source(
        "output Depth\nfor v in V\n  local Up[v] := min(v, minimum [e.id | e <- In[v]])\nend\n"
        "do\n  for v in V\n    local Seen[v] := Up[v] == v || Seen[Up[v]]\n"
        "    local Depth[v] := (Seen[Up[v]] && Up[v] != v ? Depth[Up[v]] + 1 : 0)\n  end\n"
        "until fix[Seen]\n"
    )
    outcome = run(program, path_graph(tmp_path, 300), ranks=2)
    assert outcome.column() == {v: v for v in range(300)}
    assert outcome.stats["messages"] == 5
    assert max(step["active"] for step in outcome.stats["steps"][40:]) == 2


# In each iteration a few pointers move, and the values of a few other vertices change. Pointers
# come back to keys that they have left, and whose values have changed meanwhile.
WANDER = """\
output To, Seen, Changes
for v in V
  local To[v] := v
  local Value[v] := v % 3
end
do
  let round = iteration
  let far = maximum [u | u <- V, u <= round * 1777 % 3000]
  let near = maximum [u | u <- V, u <= round % 2 * 2900]
  for v in V
    if (v % 500 == round)
      local To[v] := (v % 1000 < 500 ? far : near)
    if (v == far || (v == near && round % 3 == 0))
      local Value[v] += 1
  end
  for v in V
    local Seen[v] := Value[To[v]]
    local Changes[v] += (Seen[v] != Value[To[v]] ? 1 : 0)
  end
until iteration == 15
"""


@pytest.mark.parametrize("ranks", [1, 2, 8])
def test_a_few_moving_pointers_wake_a_few_readers(tmp_path: Path, ranks: int) -> None:
    graph = path_graph(tmp_path, 3000)
    outcome = run(source(WANDER), graph, ranks=ranks)
    assert outcome.table == interpret(source(WANDER), graph).table
    # The first iteration changes most vertices, so all of them run the second too.
    assert sum(0 < step["active"] < 100 for step in outcome.stats["steps"]) == 15 - 2


def test_readers_are_searched_for_until_an_index_pays(tmp_path: Path) -> None:
    """Only In is loaded, so nothing says who reads a vertex."""
    outcome = run("sssp", path_graph(tmp_path, 2000), options=IN_STEP)
    steps = [(step["active"], step["edge_visits"] >= 1999) for step in outcome.stats["steps"]]
    assert steps[3] == (2, True) and set(steps[30:1990]) == {(2, False)}
    assert outcome.column() == {v: v for v in range(2000)}


def test_no_readers_are_searched_for_once_nearly_all_have_stopped(tmp_path: Path) -> None:
    graph = [lattice(tmp_path, 100), "--undirected"]
    lean, bulk = (run("weighted_matching", *graph, ranks=2, options=[level])
                  for level in ("-O2", "-O1"))
    assert lean.table == bulk.table
    assert lean.stats["edge_visits"] <= bulk.stats["edge_visits"]


def test_a_unit_is_not_written(tmp_path: Path) -> None:
    program = source("for v in V\n  for (e <- Out[v])\n    remote N[e.id] += 0\nend\n")
    graph = path_graph(tmp_path, 10)
    assert run(program, graph, ranks=2).stats["messages"] == 0
    assert run(program, graph, ranks=2, options=["-fno-changes"]).stats["messages"] == 1


def test_a_tolerance_quiets_what_has_converged(tmp_path: Path) -> None:
    """A clique settles at once, while rank drains slowly out of a small ring."""
    clique = [(a, b) for a in range(60) for b in range(60) if a != b]
    ring = [(100 + v, 100 + (v + 1) % 9) for v in range(9)] + [(200, 100)]
    graph = [write_graph(tmp_path / "uneven.txt", clique + ring), "-p", "rounds=150"]
    exact = run("pagerank", *graph, "--plan", "bulk", ranks=2)
    held = run("pagerank", *graph, "--tolerance", 1e-12, ranks=2)
    assert close(held.column(), exact.column(), 1e-8)
    assert held.stats["edge_visits"] * 10 < exact.stats["edge_visits"]


FLOOD = """\
output Seen, Near, Trail
for v in V
  local Seen[v] := (v % 7 == 0 && v < 4000 ? 0 : inf)
  local Trail[v] := [v % 3]
end
do
  for v in V
    local Seen[v] <?= minimum [Seen[e.id] + 1 | e <- Nbr[v]]
    local Near[v] := sum [Seen[e.id] < inf ? 0.5 : 0 | e <- Nbr[v]]
    if (Seen[v] < inf && size(Trail[v]) == 1)
      local Trail[v] ++= [sum [size(Trail[e.id]) | e <- Nbr[v]]]
  end
  stop v where v % 5 == 1 && Seen[v] < inf
until fix[Seen, Trail]
"""


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_loop_goes_from_full_passes_to_work_lists(tmp_path: Path, ranks: int) -> None:
    """The graph spans several blocks, and at first more changes than any log holds."""
    graph = [lattice(tmp_path, 100), "--undirected"]
    outcome = run(source(FLOOD), *graph, ranks=ranks)
    assert outcome.table == interpret(source(FLOOD), *graph).table
    active = [step["active"] for step in outcome.stats["steps"]]
    assert max(active) >= 10000 and max(active[-10:]) < 1000


# Every vertex changes in some iterations and a few in the others, so lists are borrowed, then
# copied, then borrowed again. Sum would keep any stale value.
TIDES = """\
output Sum
for v in V
  local Pair[v] := (false, 0)
end
do
  let round = iteration
  for v in V
    if (round % 5 < 2 || v % 499 == round)
      local List[v] := [(round + sum [x | e <- In[v], x <- List[e.id]]) % 7] ++ range(v % 3)
      local Pair[v] := (!Pair[v].0, round + 0.5)
      local Step[v] := (Step[v] + 1) % 3
  end
  for v in V
    local Seen[v] := sum [sum(List[e.id]) | e <- Out[v]]
    local Best[v] := maximum [Pair[e.id] | e <- Nbr[v]].1
    local Share[v] := sum [div(6, Step[e.id]) | e <- Nbr[v], Step[e.id] != 0]
  end
  for v in V
    local Sum[v] += Seen[v] + Best[v] + Share[v]
  end
until iteration == 12
"""


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_loop_goes_back_and_forth_between_many_changes_and_few(
    tmp_path: Path, ranks: int
) -> None:
    graph = lattice(tmp_path, 70)
    assert run(source(TIDES), graph, ranks=ranks).table == interpret(source(TIDES), graph).table


def test_a_tolerance_keeps_pagerank_within_its_bound(tmp_path: Path) -> None:
    graph = [lattice(tmp_path, 70), "--undirected", "-p", "rounds=60"]
    exact = run("pagerank", *graph).column()
    held = run("pagerank", *graph, "--tolerance", 1e-9, ranks=3).column()
    directed_edges = 4 * 70 * 69
    assert 0 < sum(abs(held[v] - exact[v]) for v in exact) < directed_edges * 1e-9 * 0.85 / 0.15


def test_a_list_is_not_copied_for_each_edge(tmp_path: Path) -> None:
    """A copy of the hub's list for each leaf would take 6 GB."""
    program = source("for v in V\n  local First[v] := [Nbr[e.id][0].id | e <- Out[v]]\nend\n")
    outcome = run(program, star(tmp_path, 20_000), ranks=2)
    assert outcome.column() == {leaf: [1] if leaf else [] for leaf in range(20_001)}
    assert outcome.stats["peak_rss_bytes"] < 1 << 30
