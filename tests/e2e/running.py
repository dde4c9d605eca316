"""A job in the background, whose own processes a test can find and signal."""

import contextlib
import os
import signal
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import harness
from stand_ins import FRIENDS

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
ENDLESS: list[harness.Argument] = [FRIENDS, "-p", f"rounds={10**15}"]


def descendants(process: int) -> list[int]:
    found: list[int] = []
    with contextlib.suppress(OSError):
        for task in Path(f"/proc/{process}/task").iterdir():
            for child in map(int, (task / "children").read_text().split()):
                found += [child, *descendants(child)]
    return found


def runs(process: int, job: Path) -> bool:
    try:
        return Path(f"/proc/{process}/exe").readlink() == job.resolve()
    except OSError:
        return False


class Running:
    def __init__(self, job: Path, ranks: int, process: "subprocess.Popen[str]") -> None:
        self.job, self.count, self.process = job, ranks, process

    def ranks(self) -> list[int]:
        family = [self.process.pid, *descendants(self.process.pid)]
        return [process for process in family if runs(process, self.job)]

    def reaches(self, condition: Callable[[], object]) -> bool:
        """Waits for the condition, closely. False if the job ends first."""
        deadline = time.monotonic() + harness.TIMEOUT
        while self.process.poll() is None:
            if condition():
                return True
            assert time.monotonic() < deadline, "waited in vain"
            time.sleep(0.0005)
        return False

    def signal(self, processes: list[int], number: int) -> None:
        for process in processes:
            if runs(process, self.job):
                with contextlib.suppress(ProcessLookupError):
                    os.kill(process, number)

    def finish(self) -> harness.Outcome:
        out, err = self.process.communicate(timeout=harness.TIMEOUT)
        return harness.Outcome(self.process.returncode, out, err)


@contextlib.contextmanager
def start(job: Path, ranks: int, *arguments: harness.Argument,
          wrapper: Sequence[harness.Argument] = ()) -> Iterator[Running]:
    """With progress shown, and with SIGINT as on a terminal even if the tests ignore it."""
    words = ["env", "--default-signal=INT", "PALGOL_PROGRESS=1",
             *map(str, (*harness.launcher(ranks), *wrapper, job, *arguments))]
    with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True,
                          stderr=subprocess.PIPE, start_new_session=True) as process:
        running = Running(job, ranks, process)
        try:
            yield running
        finally:
            if process.poll() is None:
                running.signal(running.ranks(), signal.SIGKILL)
                process.kill()


def newest(folder: Path) -> int:
    """The serial of the newest whole checkpoint; 0 for none."""
    return max((int(path.name.split("-")[1]) for path in folder.glob("checkpoint-*")), default=0)


def await_progress(job: Running) -> None:
    """Until every rank is past the first superstep."""
    assert job.process.stderr is not None
    assert any(": superstep " in line for line in iter(job.process.stderr.readline, ""))
