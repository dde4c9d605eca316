"""Jobs that get SIGTERM or Ctrl-C while they run."""

import contextlib
import os
import signal
from pathlib import Path

import pytest

import harness
import running
from harness import Argument
from running import COUNTER, ENDLESS, await_progress, newest
from stand_ins import wait_until


@pytest.mark.parametrize("ranks, target", [(1, "job"), (2, "launcher"), (3, "last rank")])
def test_sigterm_takes_a_last_checkpoint(ranks: int, target: str, tmp_path: Path) -> None:
    counter, store = harness.source(COUNTER, "counter"), tmp_path / "store"
    arguments = [*ENDLESS, "--checkpoint", store, "-o", tmp_path / "out.tsv"]
    with running.start(harness.build(counter), ranks, *arguments) as job:
        await_progress(job)
        os.kill(job.ranks()[-1] if target == "last rank" else job.process.pid, signal.SIGTERM)
        stopped = job.finish()
    assert stopped.status == 143 and stopped.stdout == ""
    assert stopped.stderr.count("counter: stopped by SIGTERM at superstep") == 1
    assert [path.name for path in tmp_path.iterdir()] == ["store"] and newest(store) == 1
    superstep = stopped.stderr.split("at superstep ")[1].split(";")[0]
    resumed = harness.run(counter, *arguments, "--max-supersteps", 1, status=1)
    assert f"resuming at superstep {superstep}, from" in resumed.stderr


SEARCH = """
extern terminate(int): int
for v in V
  local Hops[v] := (v == 0 ? terminate(0) : inf)
end
do
  for v in V
    local Hops[v] <?= minimum [Hops[e.id] + 1 | e <- In[v]]
  end
until fix[Hops]
"""


def test_sigterm_takes_a_checkpoint_inside_a_reordered_loop(tmp_path: Path) -> None:
    """The extern signals its own rank just before the loop."""
    (extern := tmp_path / "terminate.c").write_text("""
        #include <signal.h>
        #include <stdint.h>
        int64_t terminate(int64_t n) { return n + raise(SIGTERM); }""")
    program = harness.source(SEARCH, "search")
    graph = harness.write_graph(tmp_path / "path.txt", [(v, v + 1) for v in range(99)])
    arguments: list[Argument] = [graph, "--checkpoint", tmp_path / "store"]
    stopped = harness.run(program, *arguments, options=[extern], ranks=2, status=143)
    assert "search: stopped by SIGTERM at superstep 2" in stopped.stderr
    outcome = harness.run(program, *arguments, options=[extern], ranks=3)
    assert outcome.stats["resumed_from"] == 2 and outcome.stats["supersteps"] < 20
    assert outcome.column() == {v: v for v in range(100)}


def test_sigterm_to_palgolc_run_takes_a_last_checkpoint(tmp_path: Path) -> None:
    with running.start(harness.PALGOLC, 1, "run", harness.source(COUNTER, "counter"), *ENDLESS,
                       "-n", 2, "--retries", 1, "--checkpoint", tmp_path) as job:
        await_progress(job)
        job.process.terminate()
        stopped = job.finish()
    assert stopped.status == -signal.SIGTERM and newest(tmp_path) == 1
    assert "stopped by SIGTERM" in stopped.stderr and "retry" not in stopped.stderr


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("number, checkpoints", [
    (signal.SIGTERM, True), (signal.SIGTERM, False), (signal.SIGINT, True)])
def test_the_launcher_exits_with_the_status_of_a_signalled_job(
        number: int, checkpoints: bool, ranks: int, tmp_path: Path) -> None:
    """Left to itself it says 0: always at one rank, and often at more."""
    built = harness.build(harness.source(COUNTER, "counter"))
    store: list[Argument] = ["--checkpoint", tmp_path] if checkpoints else []
    with running.start(Path(harness.MPIEXEC), 1, "-n", ranks, built, *ENDLESS, *store) as job:
        await_progress(job)
        job.process.send_signal(number)
        stopped = job.finish()
    assert stopped.status == 128 + number
    assert ("stopped by SIGTERM" in stopped.stderr) == (checkpoints and number == signal.SIGTERM)


def test_a_script_around_a_signalled_job_goes_on() -> None:
    built = harness.build(harness.source(COUNTER, "counter"))
    with running.start(built, 1, *ENDLESS, wrapper=[
            harness.MPIEXEC, "-n", 1, "sh", "-c", '"$@"; echo "ended with $?"', "sh"]) as job:
        await_progress(job)
        job.signal(job.ranks(), signal.SIGTERM)
        assert job.finish().stdout == "ended with 143\n"


def test_a_last_checkpoint_that_fails_fails_the_job(tmp_path: Path) -> None:
    built = harness.build(harness.source(COUNTER, "counter"))
    with running.start(Path(harness.MPIEXEC), 1, "-n", 1, "prlimit", "--fsize=50", built, *ENDLESS,
                       "--checkpoint", tmp_path) as job:
        await_progress(job)
        job.process.terminate()
        stopped = job.finish()
    assert stopped.status == 1 and "error: cannot write a checkpoint" in stopped.stderr


@pytest.mark.parametrize("ranks", [1, 3])
def test_ctrl_c_leaves_no_process_and_no_partial_result(ranks: int, tmp_path: Path) -> None:
    built, older = harness.build(harness.source(COUNTER, "counter")), tmp_path / "out.tsv"
    older.write_text("older\n")
    with running.start(built, ranks, *ENDLESS, "-o", older, "--stats", tmp_path / "stats") as job:
        await_progress(job)
        processes = job.ranks()
        os.killpg(job.process.pid, signal.SIGINT)
        assert job.finish().status == (-signal.SIGINT if ranks == 1 else 128 + signal.SIGINT)
    wait_until(lambda: not any(running.runs(process, built) for process in processes))
    assert list(tmp_path.iterdir()) == [older] and older.read_text() == "older\n"


def has_text(folder: Path) -> bool:
    with contextlib.suppress(FileNotFoundError):
        return any(path.stat().st_size > 0 for path in folder.iterdir())
    return False


def test_ctrl_c_while_ranks_write_leaves_no_partial_result(tmp_path: Path) -> None:
    """Rank 0 made the file, and is held so that the launcher kills it before it can clean up."""
    built = harness.build(harness.source("for v in V\n  local Many[v] := range(0, 50)\nend\n"))
    graph = tmp_path / "loose.gr"
    graph.write_text("p sp 300000 0\n")
    for attempt in range(10):
        folder = tmp_path / str(attempt)
        folder.mkdir()
        with running.start(built, 2, graph, "-o", folder / "out.tsv") as job:
            job.reaches(lambda: has_text(folder))
            ranks = job.ranks()
            job.signal(ranks[:1], signal.SIGSTOP)
            job.signal(ranks[1:], signal.SIGINT)
            job.reaches(lambda: not any(running.runs(rank, built) for rank in ranks[1:]))
            job.signal(ranks[:1], signal.SIGCONT)  # it is left only if the job was already ending
            job.finish()
        if not (folder / "out.tsv").exists():
            assert not any(folder.iterdir())
            return
    pytest.fail("the job always ended too soon to be interrupted")
