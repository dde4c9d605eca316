"""What every section shares: the settings, running commands, and what is kept between runs.

All that is kept lies in one folder, under a name that holds what it was made from.
"""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FORMAT = "v1"  # changes whenever graphs, answers or kept figures would come out differently
ENOUGH_SECONDS = 8.0  # a measurement that has taken this long gets no further trial

Figures = dict[str, float]
Word = str | Path | int | float


class Failure(Exception):
    """A command failed, or answers disagree. No figure from such a run is printed."""


def execute(*command: Word, env: dict[str, str] | None = None) -> tuple[str, float]:
    """All that the command printed, and the seconds that it took."""
    words = [str(word) for word in command]
    began = time.perf_counter()
    done = subprocess.run(words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, env={**os.environ, **(env or {})})
    if done.returncode != 0:
        raise Failure(f"{' '.join(words)} exited with {done.returncode}:\n{done.stdout[-2000:]}")
    return done.stdout, time.perf_counter() - began


def progress(text: str) -> None:
    print(f"[{time.strftime('%T')}] {text}", file=sys.stderr, flush=True)


def medians(trials: Sequence[Figures]) -> Figures:
    return {name: statistics.median(trial[name] for trial in trials) for name in trials[0]}


def made(path: Path, make: Callable[[Path], object]) -> Path:
    """`path`, made on first use. It appears only when whole."""
    if not path.exists():
        progress(f"making {path}")
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name("draft-" + path.name)
        make(draft)
        draft.rename(path)
    return path


@dataclass(eq=False)
class Workspace:
    build: Path
    folder: Path
    scratch: Path
    size: float
    seed: int
    trials: int
    fresh: bool
    measured: set[Path] = field(default_factory=set)
    reused: set[Path] = field(default_factory=set)

    def tool(self, name: str) -> Path:
        return self.build / "bench" / name

    @property
    def palgolc(self) -> Path:
        return self.build / "bin" / "palgolc"

    def launcher(self, ranks: int) -> list[Word]:
        lines = (self.build / "CMakeCache.txt").read_text().splitlines()
        setting = next(line for line in lines if line.startswith("MPIEXEC_EXECUTABLE:"))
        return [setting.split("=", 1)[1], "-n", ranks]

    def repeat(self, trial: Callable[[], Figures], earlier: Sequence[Figures] = (),
               seconds: float = ENOUGH_SECONDS) -> Figures:
        """The median of each figure, over as many trials as are asked for and time allows."""
        trials = list(earlier)
        while len(trials) < self.trials and sum(t["wall"] for t in trials) < seconds:
            trials.append(trial())
        return medians(trials)

    def kept(self, path: Path, measure: Callable[[], Figures]) -> Figures:
        """Figures from an earlier run, unless there are none or fresh ones are asked for."""
        if path not in self.measured:
            if self.fresh or not path.exists():
                progress(f"measuring {path.stem} on {path.parent.name}")
                path.write_text(json.dumps(measure()))
                self.measured.add(path)
            else:
                self.reused.add(path)
        figures: Figures = json.loads(path.read_text())
        return figures
