"""Jobs that are killed, or lose their disk, while they run.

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
from running import COUNTER, ENDLESS, Running, await_progress, newest
from stand_ins import FRIENDS, QUICK

KILLS = int(os.environ.get("PALGOL_KILLS", "2"))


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
        with running.start(harness.build(program), draw.randint(1, 3), *every, store,
                           "-o", os.devnull) as job:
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
