"""A quick slice of the random programs: one seed for each way of building. See campaign.py."""

from dataclasses import replace
from pathlib import Path

import pytest

from generator.graph import Graph
from shrink import shrink
from trial import BUILDS, SWITCHES, Bench, Case, Disagreement, Launch, cases_for, try_seed


@pytest.mark.parametrize("seed", range(len(BUILDS)))
def test_jobs_agree_with_the_interpreter(seed: int, tmp_path: Path) -> None:
    try_seed(seed, Bench(tmp_path))


def test_the_slice_builds_and_launches_in_every_way() -> None:
    cases = [case for seed in range(len(BUILDS)) for case in cases_for(seed)]
    assert len({option for case in cases for option in case.build}) == 3 + len(SWITCHES)
    assert {case.launch.ranks for case in cases} == {1, 2, 3}
    assert len({case.launch.plan for case in cases}) == 1 + 4


def test_a_wrong_job_is_caught(tmp_path: Path) -> None:
    class Misbuilding(Bench):
        def build(self, case: Case) -> None:
            (self.folder / "random.pal").write_text(case.text.replace("<?=", ">?="))
            super().build(case)

    text = "for v in V\n  local D[v] <?= size(Out[v])\nend\n"
    with pytest.raises(Disagreement, match=r"results differ .* D\[1\] is 1, not 0"):
        Misbuilding(tmp_path).check(Case(text, ["-O2"], Graph(["1 2"], [], None, []), Launch(1)))


def test_shrinking_keeps_only_what_the_failure_needs(tmp_path: Path) -> None:
    class Failing(Bench):
        def check(self, case: Case) -> None:
            if "remote" in case.text and "3 4" in case.graph.edges:
                raise Disagreement("results differ", "", case)

    needed = "for v in V\n  remote B[v] += 1\nend\n"
    text = "for v in V\n  local A[v] := 1\nend\n" + needed.replace("end", "  local C[v] := 2\nend")
    graph = Graph([f"{at} {at + 1}" for at in range(40)], ["77"], None, [])
    case = Case(text, ["-O2"], graph, Launch(3))
    smallest = shrink(Disagreement("results differ", "", case), Failing(tmp_path)).case
    assert smallest == Case(needed, ["-O2"], replace(graph, edges=["3 4"], vertices=[]), Launch(1))
