"""Jobs that are killed or signalled while they run.

PALGOL_KILLS sets how many times each program is killed; the default is 2.
"""

import contextlib
import os
import random
import signal
import time
from pathlib import Path

import pytest

import harness
import running
from harness import Argument
from running import Running, newest
from stand_ins import FRIENDS, QUICK, wait_until

KILLS = int(os.environ.get("PALGOL_KILLS", "2"))
COUNTER = """
param rounds: int
for v in V
  local Count[v] := 0
end
do
  for v in V
    local Count[v] += iteration
  end
until iteration >= rounds
"""
ENDLESS: list[Argument] = [FRIENDS, "-p", f"rounds={10**15}"]


def is_writing(store: Path) -> bool:
    """Whether a checkpoint is under way: a draft has a part, and no manifest yet."""
    with contextlib.suppress(FileNotFoundError):  # the draft was renamed as it was being listed
        parts = list(store.glob("partial-*/part-*"))
        return any(not part.with_name("manifest").exists() for part in parts)
    return False


def freeze_in_a_checkpoint(job: Running, ranks: list[int], store: Path) -> bool:
    while job.reaches(lambda: is_writing(store)):
        job.signal(ranks, signal.SIGSTOP)
        if is_writing(store):
            return True
        job.signal(ranks, signal.SIGCONT)
    return False


def kill_a_rank(job: Running, store: Path, serial: int, during: bool, draw: random.Random) -> bool:
    """Some time after checkpoint `serial`. False where the job ended first."""
    victim, delay = draw.randrange(job.count), draw.random() * 0.004
    if not job.reaches(lambda: store.exists() and newest(store) >= serial):
        return False
    ranks = job.ranks()
    if during and not freeze_in_a_checkpoint(job, ranks, store):
        return False
    time.sleep(delay)
    job.signal(ranks[victim:victim + 1], signal.SIGKILL)
    job.signal(ranks, signal.SIGCONT)
    ended = job.finish()
    assert abs(ended.status) in (0, signal.SIGKILL), ended.stderr
    return ended.status != 0


@pytest.mark.parametrize("program", ["sv", "pagerank", "msf"])
def test_a_killed_job_resumes_to_the_same_result(program: str, tmp_path: Path) -> None:
    draw = random.Random(program)
    rows = [(draw.randrange(3000), draw.randrange(3000), draw.randrange(99)) for _ in range(3300)]
    graph = harness.write_graph(tmp_path / "graph.txt", rows)
    every: list[Argument] = [graph, "--checkpoint-every", 0, "--checkpoint"]
    expected = harness.run(program, graph)
    checkpoints = harness.run(program, *every, tmp_path / "unbroken").stats["checkpoints"]

    kills = 0
    for attempt in range(10 * KILLS):
        store, serial = tmp_path / str(attempt), draw.randrange(checkpoints)
        with running.start(harness.build(program), draw.randint(1, 3), *every, store) as job:
            if not kill_a_rank(job, store, serial, kills % 2 == 1, draw):
                continue
        outcome = harness.run(program, graph, "--checkpoint", store, ranks=draw.randint(1, 3))
        assert harness.close(outcome.table, expected.table)
        assert harness.close(outcome.stats["results"], expected.stats["results"])
        assert outcome.stats["loops"] == expected.stats["loops"]
        assert outcome.stats["resumed_from"] >= serial and "warning" not in outcome.stderr
        kills += 1
        if kills == KILLS:
            return
    pytest.fail(f"the job ended too soon to be killed more than {kills} times")


def await_progress(job: Running) -> None:
    """Until every rank is past the first superstep."""
    assert job.process.stderr is not None
    assert any(": superstep " in line for line in iter(job.process.stderr.readline, ""))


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


def test_palgolc_run_retries_from_the_checkpoint(tmp_path: Path) -> None:
    """The extern kills its own rank, once, in the sixth iteration."""
    program = harness.source("extern fragile(int): int\n" + COUNTER.replace(
        "+= iteration", "+= fragile(iteration)"))
    (tmp_path / "fragile.c").write_text("""
        #include <fcntl.h>
        #include <signal.h>
        #include <stdint.h>
        int64_t fragile(int64_t n) {
            return n == 6 && open("died", O_CREAT | O_EXCL, 0600) >= 0 ? raise(SIGKILL) : n;
        }""")
    outcome = harness.palgolc("run", program, "fragile.c", FRIENDS, "-n", 2, "-p", "rounds=10",
                              "--retries", 1, "--checkpoint", "store", "--checkpoint-every", 0,
                              cwd=tmp_path, env=QUICK)
    assert outcome.column() == dict.fromkeys(range(1, 14), 55)
    assert "resuming at superstep 5," in outcome.stderr


def test_a_full_disk_ends_the_job_and_spares_the_older_checkpoints(tmp_path: Path) -> None:
    job = harness.build(harness.source(COUNTER, "counter"))
    arguments = [FRIENDS, "-p", "rounds=9", "--checkpoint", tmp_path, "--checkpoint-every", "0"]
    harness.execute(job, *arguments, "--max-supersteps", 4, status=1)
    full = harness.execute("prlimit", "--fsize=50", job, *arguments, status=1)
    assert f"error: cannot write a checkpoint in {tmp_path}: File too large" in full.stderr
    assert not any(tmp_path.glob("partial-*"))
    resumed = harness.execute(job, *arguments)
    assert "resuming at superstep 4," in resumed.stderr and resumed.column()[1] == 45


def test_a_checkpoint_that_fills_the_disk_gives_its_room_back(tmp_path: Path) -> None:
    (disk := tmp_path / "disk").mkdir()
    mount: list[Argument] = [
        "unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=150k none "$0" && "$@"', disk]
    if harness.execute(*mount, "true", status=None).status != 0:
        pytest.skip("a small file system cannot be mounted here")
    (graph := tmp_path / "loose.gr").write_text("p sp 20000 1\na 1 2 1\n")
    outcome = harness.execute(
        *mount, "sh", "-c", '"$@" --checkpoint "$0"; echo $?; ls -A "$0"', disk,
        *harness.launcher(2), harness.build("sv"), graph, "--checkpoint-every", 0, "--quiet")
    assert outcome.stderr == (
        f"error: cannot write a checkpoint in {disk}: No space left on device\n")
    assert outcome.stdout == "1\ncheckpoint-000001\n"


def test_two_jobs_cannot_share_a_folder(tmp_path: Path) -> None:
    counter = harness.source(COUNTER, "counter")
    with running.start(harness.build(counter), 1, *ENDLESS, "--checkpoint", tmp_path) as job:
        await_progress(job)
        job.signal(job.ranks(), signal.SIGSTOP)
        second = harness.run(counter, *ENDLESS, "--checkpoint", tmp_path, status=1)
    assert second.stderr == f"error: another job is using the checkpoint folder {tmp_path}\n"


@pytest.mark.parametrize("ranks", [1, 3])
def test_ctrl_c_leaves_no_process_and_no_partial_result(ranks: int, tmp_path: Path) -> None:
    built, older = harness.build(harness.source(COUNTER, "counter")), tmp_path / "out.tsv"
    older.write_text("older\n")
    with running.start(built, ranks, *ENDLESS, "-o", older, "--stats", tmp_path / "stats") as job:
        await_progress(job)
        processes = job.ranks()
        os.killpg(job.process.pid, signal.SIGINT)
        assert job.finish().status != 0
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
            job.finish()
        if not (folder / "out.tsv").exists():
            assert not any(folder.iterdir())
            return
    pytest.fail("the job always ended too soon to be interrupted")
