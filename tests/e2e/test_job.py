"""A job's command line, messages and statistics."""

import contextlib
import os
import pty
import subprocess
from pathlib import Path
from typing import Any

import pytest

import harness
from harness import Argument, Outcome
from stand_ins import FRIENDS

DEMO = """# Adds "gain" to each <weight>.
param source: vertex
param gain: int
param limits = (100, [0.5])
input Weight: int = 2
output Total, best, chosen

for v in V
  local Total[v] := Weight[v] + gain
  assert Weight[v] + gain < limits.0 || v < 9, "too \\"heavy\\" %s"
end
do
  for v in V
    local Total[v] >?= maximum [Total[e.id] | e <- Nbr[v]]
  end
until iteration >= 3
let best = maximum [(Total[v], v) | v <- V]
let chosen = (source, limits.1, inf)
"""


def demo(*arguments: Argument, **how: Any) -> Outcome:
    return harness.run(harness.source(DEMO, "demo"), *arguments, **how)


@pytest.mark.parametrize("ranks", [1, 2])
def test_help_lists_the_program_s_own(ranks: int) -> None:
    lines = [" ".join(line.split()) for line in demo("--help", ranks=ranks).stdout.splitlines()]
    for expected in ('Adds "gain" to each <weight>.', "source: vertex default the smallest id",
                     "gain: int required", "limits: (int, [float]) default (100,[0.5])",
                     "Weight: int default 2", "Total: int for each vertex",
                     "best: (int, vertex) for the whole graph, in the summary and --stats",
                     "--undirected every edge goes both ways"):
        assert lines.count(expected) == 1


@pytest.mark.parametrize("words, complaint", [
    ("--undirect", "unknown option '--undirect'; did you mean --undirected?"),
    ("--out=x", "unknown option '--out=x'; did you mean --output?"),
    ("--gain 2", "unknown option '--gain'; a param is set with -p NAME=VALUE"),
    ("-o x.xlsx", "-o needs a name for a table of text, such as x.tsv or x.csv, not 'x.xlsx'"),
    ("--quiet=1", "--quiet takes no value"),
    ("--stats= ", "--stats needs a path, not ''"),
    ("-p gain", "-p needs NAME=VALUE, not 'gain'"),
    ("-p gian=1", "demo has no param 'gian'; it has source, gain, limits"),
    ("-p best=1", "demo has no param 'best'"),
    ("-p gain=1.5", "-p gain: '1.5' is not an int"),
    ("-p limits=(1,2", "-p limits: "),
    ("--input Total=x", "demo has no input 'Total'; it has Weight"),
    ("--format xml", "--format needs one of edges, konect"),
    ("--ids words", "--ids needs numbers or names, not 'words'"),
    ("--seed x", "--seed needs a signed 64-bit integer"),
    ("--tolerance -1", "--tolerance needs a number, 0 or more"),
    ("--plan push", "--plan needs bulk, dependency, incremental or delta"),
    ("--max-supersteps 0", "--max-supersteps needs a whole number, 1 or more"),
    ("--checkpoint-every 5", "--checkpoint-every needs --checkpoint DIR"),
    ("-o x --report x", "-o and --report both name x"),
])
def test_a_wrong_call_is_refused_before_the_graph_is_read(words: str, complaint: str) -> None:
    outcome = demo("absent.txt", "-p", "gain=1", *words.split(), status=2)
    assert outcome.stderr.startswith(f"error: {complaint}") and outcome.stdout == ""


def test_what_is_missing_is_named_once() -> None:
    assert "no graph was given" in demo("-p", "gain=1", status=2).stderr
    assert "a param is set with -p" in demo(FRIENDS, "-p", "gain=1", "source=1", status=1).stderr
    assert "-o needs a value: -o FILE" in demo("--stats", "-", FRIENDS, "-o", status=2).stderr
    assert demo(FRIENDS, status=2, ranks=3).stderr == (
        "error: the param gain (int) has no default: give -p gain=VALUE\n"
        "Run demo with --help for its params and options.\n")


@pytest.mark.parametrize("option", ["-o", "--stats", "--report"])
def test_a_path_is_tried_before_the_graph_is_read(option: str, tmp_path: Path) -> None:
    path = tmp_path / "absent" / "file"
    outcome = demo("absent.txt", "-p", "gain=1", option, path, status=1, ranks=2)
    assert outcome.stderr == f"error: cannot write {path}: No such file or directory\n"


def test_a_result_never_replaces_an_input(tmp_path: Path) -> None:
    graph = harness.write_graph(tmp_path / "graph.txt", [(1, 2)])
    outcome = demo(graph, "-p", "gain=1", "-o", "./graph.txt", cwd=tmp_path, status=2)
    assert "-o ./graph.txt would replace a file that this job reads" in outcome.stderr
    assert graph.read_text() == "1 2\n"


@pytest.mark.parametrize("given, target", [("x.e", "x.v"), (".", "x.e")])
def test_nor_an_input_that_was_not_named(given: str, target: str, tmp_path: Path) -> None:
    (tmp_path / "x.e").write_text("1 2\n")
    (tmp_path / "x.v").write_text("1\n2\n")
    outcome = demo(given, "-p", "gain=1", "-o", target, cwd=tmp_path, status=2)
    assert f"-o {target} would replace a file that this job reads" in outcome.stderr


@pytest.mark.sanitize
@pytest.mark.parametrize("ranks", [1, 3])
def test_statistics_and_summary(ranks: int, tmp_path: Path) -> None:
    weights = harness.write_graph(tmp_path / "weights", [(12, 40)])
    outcome = demo(FRIENDS, "-pgain=1", "-p", "source=13", "--input", f"Weight={weights}",
                   ranks=ranks)
    stats, steps = outcome.stats, outcome.stats["steps"]
    assert (stats["ranks"], stats["vertices"], stats["resumed_from"]) == (ranks, 13, 0)
    assert stats["loops"] == [{"line": 12, "iterations": 3}]
    assert stats["results"] == {"best": [41, 13], "chosen": [13, [0.5], "inf"]}
    assert len(steps) == stats["supersteps"]
    assert (steps[0]["state"], steps[0]["active"], steps[0]["plan"]) == (0, 13, "bulk")
    for key in "messages", "edge_visits":
        assert stats[key] == sum(step[key] for step in steps)
    assert (stats["messages"] > 0) == (stats["bytes"] > 0) == (ranks > 1)
    assert 0 < sum(step["seconds"] for step in steps) <= stats["compute_seconds"]
    assert min(stats["load_seconds"], stats["write_seconds"]) > 0
    assert stats["peak_rss_bytes"] > ranks * 10**6
    assert f"\ngraph: 13 vertices, {stats['edges']} directed edges\n" in outcome.stderr
    assert f"\ndemo: {stats['supersteps']} supersteps on {ranks} rank" in outcome.stderr
    assert outcome.stderr.endswith("\nbest = (41,13)\nchosen = (13,[0.5],inf)\n")


def test_a_vertex_param_defaults_to_the_smallest_id_and_must_exist(tmp_path: Path) -> None:
    quiet = demo(FRIENDS, "-p", "gain=1", "--quiet")
    assert quiet.stats["results"]["chosen"][0] == 1 and quiet.stderr == ""
    assert demo("-", "-p", "gain=1").stats["results"]["chosen"][0] == "inf"
    refused = demo(FRIENDS, "-p", "gain=1", "-p", "source=99", "--quiet", status=1, ranks=2)
    assert refused.stderr.startswith("error: -p source: ") and "99" in refused.stderr


def test_names_stay_text_in_json() -> None:
    program = harness.source("output last\nlet last = maximum [v | v <- V]\n", 'say "\\n')
    outcome = harness.run(program, "-", stdin=b'a z"\\</script>\xc3\xa9\n')
    assert outcome.stats["program"] == 'say "\\n'
    assert outcome.stats["results"] == {"last": 'z"\\</script>é'}


def test_names_are_refused_where_a_line_needs_integers() -> None:
    outcome = demo("-", "-p", "gain=1", stdin="ann bob\n", status=1)
    assert "demo.pal:10: error: this line takes vertex ids as integers" in outcome.stderr


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_run_time_error_is_one_message_and_spares_older_files(ranks: int, tmp_path: Path) -> None:
    older = harness.write_graph(tmp_path / "out.tsv", [["older"]])
    outcome = demo(FRIENDS, "-p", "gain=98", "-o", older, "--quiet", status=1, ranks=ranks)
    assert outcome.stderr.count("\n") == 1
    assert "demo.pal:10: error: at vertex 9: " in outcome.stderr
    assert outcome.stderr.endswith('too "heavy" %s\n')
    assert list(tmp_path.iterdir()) == [older] and older.read_text() == "older\n"


def test_max_supersteps_is_exact() -> None:
    needed = demo(FRIENDS, "-p", "gain=1").stats["supersteps"]
    demo(FRIENDS, "-p", "gain=1", "--max-supersteps", needed)
    outcome = demo(FRIENDS, "-p", "gain=1", "--max-supersteps", needed - 1, status=1, ranks=2)
    assert outcome.stderr.count(f"has not finished after {needed - 1} supersteps") == 1
    assert outcome.stdout == ""


@pytest.mark.no_sanitize
@pytest.mark.parametrize("ranks", [1, 2])
def test_out_of_memory_is_one_message(ranks: int) -> None:
    program = harness.source("for v in V\n  local Many[v] := range(0, 200000000)\nend\n")
    outcome = harness.execute(*harness.launcher(ranks), "prlimit", f"--as={1 << 30}",
                              harness.build(program), FRIENDS, "--quiet", status=1)
    assert outcome.stderr.startswith("error: out of memory") and outcome.stderr.count("\n") == 1


def on_a_terminal(ranks: int, *arguments: Argument) -> str:
    """What the demo writes to standard error, when that is a terminal."""
    job = harness.build(harness.source(DEMO, "demo"))
    words = [str(word) for word in (*harness.launcher(ranks), job, FRIENDS, *arguments)]
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                          stderr=terminal, env=os.environ | {"TERM": "xterm"}):
        os.close(terminal)
        with contextlib.suppress(OSError):
            while piece := os.read(screen, 4096):
                shown += piece
    os.close(screen)
    return shown.decode()


@pytest.mark.parametrize("ranks", [1, 2])
def test_progress_shows_on_a_terminal_and_is_erased(ranks: int) -> None:
    shown = on_a_terminal(ranks, "-p", "gain=1")
    assert "demo: superstep 1, 13 vertices active" in shown
    assert "\r\033[Kdemo: " in shown and shown.endswith("inf)\r\n")


def test_progress_gives_way_to_an_error_and_to_quiet() -> None:
    assert "\r\033[Kerror: demo has not" in on_a_terminal(1, "-pgain=1", "--max-supersteps", 1)
    assert on_a_terminal(1, "-p", "gain=1", "--quiet") == ""
    assert "\033" not in demo(FRIENDS, "-p", "gain=1").stderr
    assert "superstep 1," in demo(FRIENDS, "-p", "gain=1", env={"PALGOL_PROGRESS": "1"}).stderr
