"""Stand-ins for the C compiler and the job, which record how palgolc starts them."""

import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import harness

FRIENDS = harness.ROOT / "examples" / "friends.txt"
FRIENDS_COMPONENTS = {v: 1 if v < 8 else 8 if v < 12 else 12 for v in range(1, 14)}
QUICK = {"PALGOL_CFLAGS": "-O0"}


def script(path: Path, body: str) -> Path:
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


class Tool:
    """A shell script that logs its arguments, and then runs `body`."""

    def __init__(self, path: Path, body: str = "") -> None:
        self.log = path.with_name(path.name + ".log")
        self.log.touch()
        self.path = script(path, f"""
            printf '%s\\n' "$(printf '%s\\t' "$@")" >>'{self.log}'
            {body}
        """)

    @property
    def calls(self) -> list[list[str]]:
        return [line.split("\t")[:-1] for line in self.log.read_text().splitlines()]


class Bench:
    """A folder with its own cache, where every build gives the shell script `job`."""

    def __init__(self, folder: Path, job: str = "", before_build: str = "") -> None:
        self.folder = folder
        self.job = Tool(folder / "the job", job)
        self.compiler = Tool(folder / "the compiler", f"""
            case " $* " in *" -E "*) exec cc "$@" ;; esac
            {before_build}
            while [ "$1" != -o ]; do shift; done
            cp '{self.job.path}' "$2"
        """)
        self.cache = folder / "cache" / "palgol"
        self.env = {"MPICC": str(self.compiler.path), "XDG_CACHE_HOME": str(self.cache.parent)}

    @property
    def builds(self) -> int:
        return sum("-E" not in call for call in self.compiler.calls)

    def palgolc(self, *arguments: harness.Argument, **how: Any) -> harness.Outcome:
        env = self.env | how.pop("env", {})
        return harness.palgolc(*arguments, env=env, cwd=self.folder, **how)

    def start(self, *arguments: harness.Argument) -> "subprocess.Popen[str]":
        return subprocess.Popen(
            [harness.PALGOLC, *map(str, arguments)], env=os.environ | self.env, cwd=self.folder,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
            start_new_session=True,
        )


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + harness.TIMEOUT
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


def processes_in(folder: Path) -> list[int]:
    """The living processes whose working folder this is."""
    def is_there(process: Path) -> bool:
        try:
            return (process / "cwd").readlink() == folder.resolve()
        except OSError:
            return False

    return [int(process.name) for process in Path("/proc").glob("[0-9]*") if is_there(process)]
