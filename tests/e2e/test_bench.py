"""The benchmark, on tiny graphs: that it runs and checks answers, never how fast anything is."""

import numpy
import pytest

from harness import BUILD, ROOT, execute

GENERATE = BUILD / "bench" / "generate"


def edges(shape, seed, form):
    text = execute(GENERATE, shape, 0.001, seed, form).stdout
    return [line.split() for line in text.splitlines()]


@pytest.mark.parametrize("shape, lines", [("kron", 16777), ("road", 5468), ("ws", 8000)])
def test_a_graph_follows_from_its_seed_and_has_the_same_edges_in_every_form(shape, lines):
    plain, weighted = edges(shape, 1, "plain"), edges(shape, 1, "weighted")
    assert len(plain) == pytest.approx(lines, rel=0.03) and all(a != b for a, b in plain)
    assert plain == [row[:2] for row in weighted] != edges(shape, 2, "plain")
    assert edges(shape, 1, "names") == [[f"user_{a}", f"user_{b}"] for a, b in plain]
    assert {int(row[2]) for row in weighted} == set(range(1, 256))


@pytest.mark.no_sanitize
def test_the_report_names_absent_peers_and_a_wrong_answer_ends_it(tmp_path):
    def bench(section, status):
        return execute(ROOT / "bench" / "run", section, "--build", BUILD, "--data", tmp_path,
                       "--size", 0.0005, "--trials", 1, env={"PALGOL_CFLAGS": "-O0"}, status=status)

    report = bench("kernels", 0).stdout
    assert "GAP, libgrape-lite, Pregel+." in report and report.count("| not measured |") == 4
    assert report.count("| road |") == 4

    answer, = tmp_path.glob("*/road-*/wcc.answer")
    (numpy.fromfile(answer) + 1).tofile(answer)
    assert "sv gives another answer for wcc on road" in bench("sv", 1).stderr
