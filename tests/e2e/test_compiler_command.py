"""palgolc's command line: finding programs, building jobs, extern files and wrong calls."""

import re
import signal
from pathlib import Path

import pytest

import harness
from harness import execute, palgolc
from stand_ins import FRIENDS, FRIENDS_COMPONENTS, QUICK, Bench, processes_in, wait_until

SEVENS = "for v in V\n  local X[v] := 7\nend\n"
WITH_EXTERNS = """\
extern twice(int): int
extern  thrice(int): int
for v in V
  local X[v] := twice(v) + thrice(v)
end
"""


@pytest.mark.parametrize("line, message", [
    ("", "no program given"),
    ("run", "no program given"),
    ("sv --fast", "unknown option '--fast'"),
    ("sv -O3", "-O takes a whole number from 0 to 2, not '3'"),
    ("sv -fno-fusion", "-fno-fusion names no optimization; they are merge, fuse, combine,"),
    ("sv --emit=asm", "--emit takes c, plan or dot, not 'asm'"),
    ("sv --emit", "--emit needs a value"),
    ("sv -o", "-o needs a value"),
    ("sv --check --emit=c", "only one of --check and --emit"),
    ("sv -n 2", "-n is an option of 'palgolc run'"),
    ("--interpret sv", "--interpret is an option of 'palgolc run'"),
    ("sv graph.txt", "use 'palgolc run sv graph.txt'"),
    ("a.pal b.pal", "two programs"),
    ("build sv.pal", "there is no command 'build'; use 'palgolc sv.pal'"),
    ("check sv", "there is no command 'check'; use 'palgolc --check sv'"),
    ("sv -o mine.pal", "mine.pal is a source file"),
    ("run sv g -n 0", "-n takes a whole number from 1"),
    ("run sv g -n 2x", "not '2x'"),
    ("run sv g -n 99999999999999999999", "-n takes a whole number"),
    ("run sv g --retries -1", "--retries takes a whole number from 0"),
    ("run sv - --retries 1", "--retries cannot read '-' twice"),
    ("run sv g --check", "leave out 'run'"),
    ("list sv", "takes no arguments"),
])
def test_wrong_call(line: str, message: str, tmp_path: Path) -> None:
    outcome = palgolc(*line.split(), status=2, cwd=tmp_path)
    assert outcome.stderr.startswith("palgolc: error: ") and message in outcome.stderr
    assert outcome.stdout == "" and not any(tmp_path.iterdir())


@pytest.mark.parametrize("line, message", [
    ("pagerenk", "pagerenk: no such file or installed program; did you mean pagerank?"),
    ("louvain", "louvain: no such file or installed program; 'palgolc list'"),
    ("nowhere/sv", "nowhere/sv: no such file\n"),
    ("/bin/sh", "/bin/sh is a binary file, not a Palgol program"),
    ("/tmp", "/tmp is a folder, not a Palgol program"),
    ("sv lost.c", "cannot read lost.c: No such file"),
    ("sv -o nowhere/sv", "cannot write nowhere/sv: No such file"),
    ("sv -o .", ". is a folder"),
    ("sv --emit=c -o nowhere/sv.c", "cannot write nowhere/sv.c: No such file"),
])
def test_bad_file(line: str, message: str, tmp_path: Path) -> None:
    assert message in palgolc(*line.split(), status=1, cwd=tmp_path).stderr
    assert not any(tmp_path.iterdir())


def test_a_graph_in_the_place_of_the_program_gets_one_message() -> None:
    assert palgolc("run", FRIENDS, "sv", status=1).stderr == (
        f"palgolc: error: {FRIENDS} is not a Palgol program; a graph comes after one, as in "
        f"'palgolc run sv {FRIENDS}'\n")


def test_version_and_help() -> None:
    version = harness.cmake_setting("CMAKE_PROJECT_VERSION")
    assert palgolc("--version").stdout == f"palgolc {version}\n"
    assert palgolc("--help").stdout.startswith("Usage: palgolc PROGRAM")
    for word in ("help", "version"):
        assert palgolc(word).stdout == palgolc(f"--{word}").stdout


def test_list_gives_each_program_a_line() -> None:
    lines = dict(line.split(None, 1) for line in palgolc("list").stdout.splitlines())
    assert sorted(lines) == sorted(path.stem for path in harness.PROGRAMS.glob("*.pal"))
    for name, sentence in lines.items():
        assert harness.program_path(name).read_text().startswith(f"# {sentence}")


def test_check_is_silent_or_reports_and_builds_nothing(tmp_path: Path) -> None:
    bench = Bench(tmp_path)
    (tmp_path / "bad.pal").write_text("for v in V\n  local X[v] := y\nend\n")
    good = bench.palgolc("--check", "sv")
    assert good.stdout + good.stderr == ""
    for words in (["--check"], ["--emit=c"], ["run"], []):
        assert bench.palgolc(*words, "bad.pal", status=1).stderr.startswith("bad.pal:2:17: error: ")
    assert bench.builds == 0


def test_emit_writes_to_standard_output_or_a_file(tmp_path: Path) -> None:
    printed = {form: palgolc(f"--emit={form}", "sv").stdout for form in ("c", "plan", "dot")}
    assert '#include "palgol.h"' in printed["c"] and "digraph" in printed["dot"]
    assert printed["plan"] != palgolc("--emit=plan", "-O0", "sv").stdout
    assert palgolc("--emit=c", "sv", "-o", tmp_path / "sv.c").stdout == ""
    assert (tmp_path / "sv.c").read_text() == printed["c"]
    full = execute("sh", "-c", '"$0" --emit=c sv >/dev/full', harness.PALGOLC, status=1)
    assert "No space left" in full.stderr


def test_a_name_is_a_file_then_an_installed_program_then_a_pal_file(tmp_path: Path) -> None:
    def first_output(name: str) -> tuple[str, str]:
        outcome = palgolc("run", "--interpret", name, FRIENDS, "--quiet", cwd=tmp_path)
        return outcome.header[1], outcome.stderr

    assert first_output("sv") == first_output("sv.pal") == ("D", "")
    for name in ("sv.pal", "mine.pal", "wcc"):
        (tmp_path / name).write_text(SEVENS)
    assert first_output("sv.pal") == first_output("mine") == first_output("wcc") == ("X", "")
    assert first_output("sv") == (
        "D", "palgolc: note: 'sv' is the installed program; for yours, say sv.pal\n")


@pytest.mark.sanitize
def test_a_built_job_runs_and_does_not_hide_its_program(tmp_path: Path) -> None:
    built = palgolc("sv.pal", cwd=tmp_path, env=QUICK)
    assert built.stdout + built.stderr == ""
    assert [path.name for path in tmp_path.iterdir()] == ["sv"]
    outcome = execute(*harness.launcher(2), "./sv", FRIENDS, cwd=tmp_path)
    assert outcome.column() == FRIENDS_COMPONENTS
    assert palgolc("--check", "sv", cwd=tmp_path).stderr == ""


def test_no_source_is_ever_overwritten(tmp_path: Path) -> None:
    bench = Bench(tmp_path)
    for name in ("mine", "more.c"):
        (tmp_path / name).write_text(SEVENS)
    for words in (["mine"], ["sv", "more.c", "-o", "./more.c"], ["--emit=c", "mine", "-o", "mine"]):
        assert "is a source file" in bench.palgolc(*words, status=2).stderr
    assert (tmp_path / "mine").read_text() == (tmp_path / "more.c").read_text() == SEVENS


def test_the_compiler_gets_words_that_no_shell_has_read(tmp_path: Path) -> None:
    bench = Bench(tmp_path)
    odd = "a b;$(touch x)'\".c"
    for name in (odd, "-dash.c", "@at.o"):
        (tmp_path / name).touch()
    bench.palgolc("sv", "-o", "-my job", odd, "@at.o", "--", "-dash.c",
                  env={"PALGOL_CFLAGS": "-g  -lfoo"})
    bench.palgolc("sv", "--portable")
    native, portable = bench.compiler.calls
    assert {odd, "./-dash.c", "./@at.o", "-O2", "-march=native", "-ffp-contract=off"} <= set(native)
    assert native[-2:] == ["-g", "-lfoo"]
    assert not any(word.startswith("-march") for word in portable)
    assert (tmp_path / "-my job").exists() and not (tmp_path / "x").exists()


def test_a_failed_build_leaves_the_older_job(tmp_path: Path) -> None:
    bench = Bench(tmp_path, before_build="echo out of cheese >&2; exit 3")
    (tmp_path / "job").write_text("older")
    said = bench.palgolc("sv", "-o", "job", status=1).stderr
    assert re.fullmatch(r"out of cheese\npalgolc: error: the C compiler, .* status 3\n", said)
    absent = bench.palgolc("sv", "-o", "job", status=1, env={"MPICC": "no-such-cc -O1"})
    assert "cannot start the C compiler, no-such-cc: No such file" in absent.stderr
    assert (tmp_path / "job").read_text() == "older" and not list(tmp_path.glob(".*"))


def test_an_interrupted_build_leaves_nothing(tmp_path: Path) -> None:
    bench = Bench(tmp_path, before_build="sh -c 'touch started; exec sleep 600'")
    with bench.start("sv") as process:
        wait_until((tmp_path / "started").exists)
        process.send_signal(signal.SIGINT)
        assert process.wait(harness.TIMEOUT) == -signal.SIGINT
    assert not processes_in(tmp_path) and not list(tmp_path.glob(".*"))
    assert not (tmp_path / "sv").exists()


@pytest.fixture
def externs(tmp_path: Path) -> Path:
    (tmp_path / "p.pal").write_text(WITH_EXTERNS)
    (tmp_path / "twice.c").write_text("long twice(long x) { return 2 * x; }\n")
    (tmp_path / "thrice.c").write_text("long k = 3; long thrice(long x) { return k * x; }\n")
    return tmp_path


@pytest.mark.parametrize("file, commands", [
    ("thrice.o", ["cc -c thrice.c"]),
    ("thrice.a", ["cc -c thrice.c", "ar rc thrice.a thrice.o"]),
    ("thrice.so", ["cc -shared -fPIC thrice.c -o thrice.so"]),
])
def test_files_supply_externs(file: str, commands: list[str], externs: Path) -> None:
    for command in commands:
        execute(*command.split(), cwd=externs)
    expected = {v: 5 * v for v in FRIENDS_COMPONENTS}
    interpreted = palgolc("run", "--interpret", "p.pal", "twice.c", file, FRIENDS, cwd=externs)
    assert interpreted.column() == expected
    palgolc("p.pal", "-o", "job", "twice.c", file, cwd=externs, env=QUICK)
    assert execute(externs / "job", FRIENDS).column() == expected


def test_a_missing_extern_is_the_programs_error(externs: Path) -> None:
    said = palgolc("p.pal", "twice.c", cwd=externs, status=1, env=QUICK).stderr
    assert said.startswith("p.pal:2:9: error: no file defines the extern 'thrice'; add its .c")
    assert said.count("error") == 1 and "undefined" not in said


def test_a_mistake_in_the_users_c_is_shown(externs: Path) -> None:
    (externs / "twice.c").write_text("long twice(long x) { return y; }\n")
    said = palgolc("run", "--interpret", "p.pal", "twice.c", FRIENDS, cwd=externs, status=1).stderr
    assert "twice.c:1:29: error" in said


def test_the_interpreter_needs_no_compiler_and_no_launcher() -> None:
    none = {"MPICC": "/no/such/cc", "MPIEXEC": "/no/such/launcher", "PATH": ""}
    outcome = palgolc("run", "--interpret", "sv", "-", "-n", 2, stdin=FRIENDS.read_text(), env=none)
    assert outcome.column() == FRIENDS_COMPONENTS
