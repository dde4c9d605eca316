"""What is installed, used from where it has been moved to, and the scripts that set it up."""

import os
import re
import shutil
from pathlib import Path

import pytest

import harness
from harness import execute
from stand_ins import FRIENDS, FRIENDS_COMPONENTS, QUICK, Tool, script

pytestmark = pytest.mark.no_sanitize

PROJECT = """\
cmake_minimum_required(VERSION 3.21)
project(mine C)
find_package(Palgol 0.1 REQUIRED)
palgol_add_job(mine mine.pal SOURCES twice.c OPTIONS -O1 PORTABLE)
file(WRITE ${CMAKE_BINARY_DIR}/found "${Palgol_MPIEXEC};${Palgol_PROGRAMS_DIR}")
"""
PROGRAM = "extern twice(int): int\nfor v in V\n  local X[v] := twice(v) + {}\nend\n"


def install(folder: Path) -> Path:
    execute("cmake", "--install", harness.BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


def test_an_installation_can_be_moved_and_names_nothing_it_came_from(tmp_path: Path) -> None:
    prefix = install(tmp_path)
    for path in prefix.rglob("*"):
        assert not path.is_symlink()
        if path.is_file():
            contents = path.read_bytes()
            for origin in (harness.ROOT, harness.BUILD, tmp_path):
                assert os.fsencode(origin) + b"/" not in contents, path
    (tmp_path / "link").symlink_to(prefix / "bin" / "palgolc")
    execute(tmp_path / "link", "sv.pal", cwd=tmp_path, env=QUICK)
    shutil.rmtree(prefix)
    outcome = execute(*harness.launcher(2), "./sv", FRIENDS, cwd=tmp_path)
    assert outcome.column() == FRIENDS_COMPONENTS


def test_a_damaged_installation_says_so(tmp_path: Path) -> None:
    (tmp_path / "bin").mkdir()
    alone = shutil.copy(harness.PALGOLC, tmp_path / "bin")
    for words in (["list"], [harness.program_path("sv")]):
        assert "install palgolc again" in execute(alone, *words, status=1, cwd=tmp_path).stderr


def test_the_cmake_package_builds_and_rebuilds_a_job(tmp_path: Path) -> None:
    prefix, build = install(tmp_path), tmp_path / "build"
    (tmp_path / "CMakeLists.txt").write_text(PROJECT)
    (tmp_path / "twice.c").write_text("long twice(long x) { return 2 * x; }\n")
    (tmp_path / "mine.pal").touch()
    execute("cmake", "-G", "Ninja", "-S", tmp_path, "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    launcher, programs = (build / "found").read_text().split(";")
    assert Path(programs, "sv.pal").is_relative_to(prefix) and Path(programs, "sv.pal").exists()
    for addend in (1, 2):
        (tmp_path / "mine.pal").write_text(PROGRAM.format(addend))
        execute("cmake", "--build", build)
        outcome = execute(launcher, "-n", 2, build / "mine", FRIENDS)
        assert outcome.column() == {v: 2 * v + addend for v in FRIENDS_COMPONENTS}


@pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="needs dpkg")
def test_the_debian_package_declares_its_needs_and_works(tmp_path: Path) -> None:
    # Searching the system for palgolc's own shared libraries takes ten seconds, and is dpkg's work.
    execute("cpack", "--config", harness.BUILD / "CPackConfig.cmake", "-B", tmp_path,
            "-D", "CPACK_DEBIAN_PACKAGE_SHLIBDEPS=OFF")
    [package] = tmp_path.glob("palgolc_*.deb")
    depends = execute("dpkg-deb", "--field", package, "Depends").stdout
    assert {entry.strip() for entry in depends.split(",")} == {
        "gcc", "libc6-dev", "mpich", "libmpich-dev", "zlib1g-dev", "libzstd-dev", "libxxhash-dev"}
    execute("dpkg-deb", "--extract", package, tmp_path)
    for name in ("man/man1/palgolc.1.gz", "bash-completion/completions/palgolc",
                 "vim/vimfiles/syntax/palgol.vim", "doc/palgolc/docs/commands.md"):
        assert (tmp_path / "usr" / "share" / name).is_file()
    outcome = execute(tmp_path / "usr/bin/palgolc", "run", "sv", FRIENDS, cwd=Path("/"), env=QUICK)
    assert outcome.column() == FRIENDS_COMPONENTS


def options_in(text: str) -> set[str]:
    return set(re.findall(r"(?<![\w-])(?:--[a-z][a-z-]+|-fno-[a-z]+|-O\d|-[nop]\b)", text))


def test_the_manuals_name_every_option_and_statistic() -> None:
    page = execute("man", "--warnings", "--local-file", harness.BUILD / "palgolc.1.gz",
                   env={"MANWIDTH": "200", "LC_ALL": "C"})
    manual = (harness.ROOT / "docs" / "commands.md").read_text()
    offered = options_in(harness.palgolc("--help").stdout)
    offered |= options_in(harness.interpret("sv", "--help").stdout)
    assert page.stderr == "" and options_in(page.stdout) == offered
    assert offered <= options_in(manual)
    stats = harness.interpret("sv", FRIENDS).stats
    assert [key for key in [*stats, *stats["steps"][0]] if f"`{key}`" not in manual] == []


def run_demo(tools: Path, installed: str, *words: str) -> tuple[harness.Outcome, list[list[str]]]:
    """The demo's outcome and its calls of apt-get, given a pattern of installed packages."""
    apt = Tool(tools / "apt-get")
    script(tools / "dpkg-query", f'case "$4" in {installed}) echo installed ;; *) exit 1 ;; esac')
    script(tools / "sudo", 'exec "$@"')
    script(tools / "cmake", "echo building")
    env = QUICK | {"PATH": f"{tools}:{os.environ['PATH']}", "PALGOL_BUILD": str(harness.BUILD)}
    return execute(harness.ROOT / "scripts" / "demo", *words, env=env, cwd=tools), apt.calls


def test_the_demo_installs_only_what_is_missing(tmp_path: Path) -> None:
    outcome, (update, installation) = run_demo(tmp_path, "[!m]*")
    assert outcome.column() == FRIENDS_COMPONENTS
    assert update[0] == "update" and installation[0] == "install"
    assert installation[-1] == "mpich" and "cmake" not in installation


def test_the_demo_takes_a_file_from_the_callers_folder(tmp_path: Path) -> None:
    harness.write_graph(tmp_path / "my graph.txt", [(5, 3)])
    outcome, calls = run_demo(tmp_path, "*", "my graph.txt")
    assert outcome.stdout == "vertex\tD\n3\t3\n5\t3\n" and calls == []
