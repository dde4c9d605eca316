"""How `palgolc run` starts a job: ranks, streams, signals and retries."""

import os
import pty
import signal
import subprocess
import time
from pathlib import Path

import pytest

import harness
from stand_ins import FRIENDS, FRIENDS_COMPONENTS, QUICK, Bench, Tool, processes_in, wait_until

ON_RANK_0 = '[ "${PMI_RANK:-0}" = 0 ] || exit 0\n'
AWAITS_A_SIGNAL = """
    for name in INT TERM; do trap "echo $name >>got; exit 143" $name; done
    touch ready${PMI_RANK:-0}
    while :; do sleep 0.02; done
"""


@pytest.mark.sanitize
@pytest.mark.parametrize("ranks", [1, 3])
def test_run_from_a_pipe(ranks: int, tmp_path: Path) -> None:
    stats = tmp_path / "stats.json"
    outcome = harness.palgolc("run", "sv", "-", "-n", ranks, "--stats", stats, env=QUICK,
                              stdin=FRIENDS.read_text() * 20000)
    assert outcome.column() == FRIENDS_COMPONENTS
    assert f'"ranks": {ranks},' in stats.read_text()


def test_a_job_s_error_is_all_that_is_said(tmp_path: Path) -> None:
    outcome = harness.palgolc("run", "sv", "lost.txt", "-n", 2, "--retries", 2, status=1, env=QUICK,
                              cwd=tmp_path)
    assert outcome.stdout == "" and outcome.stderr.count("\n") == 1 and "lost.txt" in outcome.stderr


@pytest.mark.parametrize("ranks", [1, 2])
def test_arguments_arrive_as_typed(ranks: int, tmp_path: Path) -> None:
    bench = Bench(tmp_path)
    words = ["a b.txt", "$(touch x);*", ":", "", "-p", "k='1'", "-genv"]
    bench.palgolc("run", "sv", "-n", ranks, *words)
    assert bench.job.calls == [words] * ranks


@pytest.mark.parametrize("status", [0, 1, 2])
def test_the_status_is_the_jobs_and_is_not_retried(status: int, tmp_path: Path) -> None:
    bench = Bench(tmp_path, job=f"exit {status}")
    assert bench.palgolc("run", "sv", "-n", 2, "--retries", 1, status=status).stderr == ""
    assert len(bench.job.calls) == 2


def test_ranks_follow_the_input_and_mpiexec_names_the_launcher(tmp_path: Path) -> None:
    bench = Bench(tmp_path)
    launcher = Tool(tmp_path / "launcher")
    (tmp_path / "large").touch()
    os.truncate(tmp_path / "large", 13 << 20)
    env = {"MPIEXEC": f"{launcher.path} -f hosts", "SLURM_NTASKS": "4"}
    for words in ([FRIENDS], ["large"], ["large", "large"], [FRIENDS, "-o", "large"],
                  [FRIENDS, "-n", 9]):
        bench.palgolc("run", "sv", *words, env=env)
    assert [call[:4] for call in launcher.calls] == [
        ["-f", "hosts", "-n", ranks] for ranks in "13419"]
    assert launcher.calls[1][4].endswith("/sv") and launcher.calls[1][5:] == ["large"]
    absent = bench.palgolc("run", "sv", env={"MPIEXEC": "no-such-launcher"}, status=1)
    assert "cannot start no-such-launcher: No such file" in absent.stderr


def test_ranks_see_the_terminal(tmp_path: Path) -> None:
    bench = Bench(tmp_path, job="test -t 2")
    ours, theirs = pty.openpty()
    finished = subprocess.run([harness.PALGOLC, "run", "sv", "-n", "2"], stderr=theirs,
                              env=os.environ | bench.env, timeout=harness.TIMEOUT)
    os.close(ours), os.close(theirs)
    assert finished.returncode == 0


@pytest.mark.parametrize("sent, got", [
    (signal.SIGINT, "INT"), (signal.SIGTERM, "TERM"), (signal.SIGHUP, "TERM"), (signal.SIGKILL, ""),
])
def test_a_signal_reaches_each_rank_once_and_leaves_no_process(
    sent: signal.Signals, got: str, tmp_path: Path
) -> None:
    bench = Bench(tmp_path, job=AWAITS_A_SIGNAL)
    (tmp_path / "got").touch()
    with bench.start("run", "sv", "-n", 2, "--retries", 3) as process:
        wait_until(lambda: len(list(tmp_path.glob("ready?"))) == 2)
        os.killpg(process.pid, sent)
        assert process.wait(harness.TIMEOUT) == -sent
        if sent == signal.SIGKILL:
            wait_until(lambda: not processes_in(tmp_path))
        assert not processes_in(tmp_path)
        assert process.communicate()[0] == ""
    assert (tmp_path / "got").read_text().split() == got.split() * 2
    assert len(bench.job.calls) == 2


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_during_start_up_ends_a_real_job(sent: signal.Signals, tmp_path: Path) -> None:
    command = [harness.PALGOLC, "run", "pagerank", FRIENDS, "-n", "2", "-o", "out", "--quiet"]
    harness.execute(*command, "--help", env=QUICK)
    for delay in (0, 0.001, 0.002, 0.004, 0.008, 0.05, 0.2):
        with subprocess.Popen([*command, "-p", f"rounds={10**12}"], cwd=tmp_path,
                              env=os.environ | QUICK) as process:
            try:
                wait_until(lambda: len(processes_in(tmp_path)) > 1)
                time.sleep(delay)
                process.send_signal(sent)
                assert process.wait(harness.TIMEOUT) == -sent
            finally:
                process.kill()
        assert not processes_in(tmp_path) and not any(tmp_path.iterdir())


def test_closed_standard_input_is_no_obstacle(tmp_path: Path) -> None:
    bench = Bench(tmp_path, job="echo ran")
    outcome = harness.execute("sh", "-c", '"$0" run sv -n 2 <&-', harness.PALGOLC, env=bench.env)
    assert outcome.stdout == "ran\nran\n"


def dying(times: int) -> str:
    return ON_RANK_0 + f"""
        echo >>attempts
        echo half
        [ $(wc -l <attempts) -gt {times} ] || kill -KILL $$
        echo whole
    """


@pytest.mark.parametrize("ranks", [1, 2])
def test_retries_print_the_results_once(ranks: int, tmp_path: Path) -> None:
    outcome = Bench(tmp_path, job=dying(2)).palgolc("run", "sv", "-n", ranks, "--retries", 2)
    assert outcome.stdout == "half\nwhole\n"
    assert "retry 1 of 2" in outcome.stderr and "retry 2 of 2" in outcome.stderr


@pytest.mark.parametrize("retries, printed, remedy", [
    (0, "half\n", "with --checkpoint and --retries"), (1, "", "no retry is left"),
])
def test_a_death_without_a_retry_is_an_error(
    retries: int, printed: str, remedy: str, tmp_path: Path
) -> None:
    bench = Bench(tmp_path, job=dying(2))
    outcome = bench.palgolc("run", "sv", "-n", 2, "--retries", retries, status=1)
    assert outcome.stdout == printed
    assert "palgolc: error: a rank died" in outcome.stderr and remedy in outcome.stderr
    assert len((tmp_path / "attempts").read_text()) == retries + 1
