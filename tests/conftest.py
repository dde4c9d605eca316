"""Gives the session its own folder and compile cache, and picks the slice of tests to run."""

import os
import shutil
import signal
import tempfile
import zlib

import pytest

import harness


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--one-in", type=int, default=1, metavar="N",
        help="run a fixed Nth of the tests, one or more of each file, and those marked `sanitize`",
    )


def pytest_configure(config: pytest.Config) -> None:
    # Under nohup or `&` these are ignored, which children would inherit. A handler they do not.
    for number in (signal.SIGINT, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, lambda *_: None)
    if hasattr(config, "workerinput"):
        return
    scratch = tempfile.mkdtemp(prefix="palgol-tests-")
    config.add_cleanup(lambda: shutil.rmtree(scratch, ignore_errors=True))
    for name in [name for name in os.environ if name.startswith(("MPIEXEC", "SLURM_", "HYDRA_"))]:
        del os.environ[name]
    os.environ["PALGOL_TEST_SCRATCH"] = scratch
    os.environ["XDG_CACHE_HOME"] = scratch


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    def wanted(item: pytest.Item) -> bool:
        return not (harness.SANITIZED and item.get_closest_marker("no_sanitize"))

    candidates = list(filter(wanted, items))
    first_of_file = {item.path: item for item in reversed(candidates)}
    kept = {
        item for item in candidates
        if zlib.crc32(item.nodeid.encode()) % config.getoption("--one-in") == 0
        or item is first_of_file[item.path]
        or item.get_closest_marker("sanitize")
    }
    config.hook.pytest_deselected(items=[item for item in items if item not in kept])
    items[:] = [item for item in items if item in kept]
