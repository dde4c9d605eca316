"""The cache of `palgolc run`: what it reuses, what it rebuilds, and whose it is."""

import os
import stat
import time
from pathlib import Path

import pytest

from stand_ins import Bench

PROGRAM = "for v in V\n  local X[v] := {}\nend\n"


def test_a_job_is_built_again_only_when_its_build_would_differ(tmp_path: Path) -> None:
    bench = Bench(tmp_path)

    def builds(*words: str, **env: str) -> bool:
        before = bench.builds
        bench.palgolc("run", *words, env=env)
        return bench.builds > before

    assert builds("sv", "a.txt")
    assert not builds("sv", "b.txt", "--quiet", "-n", "1")
    assert builds("sv", "-O0") and builds("sv", "--portable") and builds("sv", PALGOL_CFLAGS="-g")
    assert not builds("sv") and not builds("sv", "-O0")

    for value, is_new in [(1, True), (2, True), (1, False)]:
        (tmp_path / "p.pal").write_text(PROGRAM.format(value))
        assert builds("p.pal") == is_new

    (tmp_path / "f.c").write_text('#include "f.h"\n')
    for header, object_file, is_new in [("a", "x", True), ("a", "x", False), ("b", "x", True),
                                        ("b", "y", True)]:
        (tmp_path / "f.h").write_text(f"int {header};\n")
        (tmp_path / "g.o").write_text(object_file)
        assert builds("sv", "f.c", "g.o") == is_new


def test_parallel_runs_share_one_build(tmp_path: Path) -> None:
    bench = Bench(tmp_path, job="echo ran", before_build="sleep 0.3")
    processes = [bench.start("run", "sv") for _ in range(8)]
    assert [process.communicate() for process in processes] == [("ran\n", "")] * 8
    assert bench.builds == 1


def test_a_failed_build_is_not_kept(tmp_path: Path) -> None:
    bench = Bench(tmp_path, job="echo ran", before_build="test -e mended || exit 1")
    bench.palgolc("run", "sv", status=1)
    (tmp_path / "mended").touch()
    assert bench.palgolc("run", "sv").stdout == "ran\n"


def test_the_cache_is_private_and_refused_once_it_is_not(tmp_path: Path) -> None:
    bench = Bench(tmp_path)
    bench.palgolc("run", "sv")
    assert stat.S_IMODE(bench.cache.stat().st_mode) == 0o700
    bench.cache.chmod(0o777)
    assert "only you can write to" in bench.palgolc("run", "sv", status=1).stderr
    assert len(bench.job.calls) == 1


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a folder away")
def test_another_users_cache_is_refused(tmp_path: Path) -> None:
    bench = Bench(tmp_path)
    bench.cache.mkdir(0o700, parents=True)
    os.chown(bench.cache, 65534, 65534)
    assert "only you can write to" in bench.palgolc("run", "sv", status=1).stderr
    assert bench.builds == 0


def test_the_cache_is_in_the_home_folder_or_else_the_temporary_one(tmp_path: Path) -> None:
    bench = Bench(tmp_path)
    env = {"XDG_CACHE_HOME": "", "TMPDIR": str(tmp_path)}
    bench.palgolc("run", "sv", env=env | {"HOME": str(tmp_path)})
    bench.palgolc("run", "sv", env=env | {"HOME": str(tmp_path / "homeless")})
    for root in (".cache/palgol", f"palgol-{os.geteuid()}"):
        assert len(list(tmp_path.glob(f"{root}/jobs-1/*/sv"))) == 1


def test_entries_unused_for_a_month_are_removed(tmp_path: Path) -> None:
    bench = Bench(tmp_path)
    for name in ("sv", "wcc"):
        bench.palgolc("run", name)
    long_ago = time.time() - 31 * 24 * 60 * 60
    for entry in bench.cache.glob("*/*"):
        os.utime(entry, (long_ago, long_ago))
    for name in ("sv", "bfs"):
        bench.palgolc("run", name)
    assert sorted(job.name for job in bench.cache.glob("*/*/*")) == ["bfs", "sv"]
