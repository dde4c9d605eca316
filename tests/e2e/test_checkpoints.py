"""Resuming from checkpoints. --max-supersteps breaks a run off at a known place."""

import functools
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

import harness
from harness import Argument, Outcome
from shapes import WITH_A_FLAG

FOLDER = Path(__file__).with_name("tour")
TOUR, GRAPH = FOLDER / "tour.pal", FOLDER / "graph.txt"
SETTINGS: list[Argument] = ["--input", f"Bias={FOLDER / 'bias.txt'}", "-p", "start=11", "--seed", 5]


def tour(store: Path, *more: Argument, graph: Path = GRAPH, **how: Any) -> Outcome:
    return harness.run(TOUR, graph, *SETTINGS, "--checkpoint", store, *more, **how)


def break_off(store: Path, supersteps: int, **how: Any) -> list[Path]:
    """The checkpoints that are left, oldest first."""
    outcome = tour(store, "--checkpoint-every", 0, "--max-supersteps", supersteps, status=1, **how)
    assert "has not finished after" in outcome.stderr
    return sorted(store.iterdir())


@functools.cache
def unbroken() -> Outcome:
    return harness.interpret(TOUR, GRAPH, *SETTINGS)


def assert_right(outcome: Outcome) -> None:
    assert outcome.stdout == unbroken().stdout
    for key in "results", "loops":
        assert outcome.stats[key] == unbroken().stats[key]


def contents(store: Path) -> dict[Path, bytes | None]:
    return {path: path.read_bytes() if path.is_file() else None for path in store.rglob("*")}


@pytest.mark.sanitize
@pytest.mark.parametrize("taken, resumed", [("-O2", "-O0"), ("-O0", "-O2"), ("-O2", "-O2")])
def test_any_superstep_resumes_at_any_level(taken: str, resumed: str, tmp_path: Path) -> None:
    total = harness.run(TOUR, GRAPH, *SETTINGS, options=[taken]).stats["supersteps"]
    for supersteps in range(1, total, 5 if harness.SANITIZED or taken == "-O0" else 1):
        store = tmp_path / str(supersteps)
        left = break_off(store, supersteps, options=[taken])
        outcome = tour(store, options=[resumed])
        assert_right(outcome)
        assert (0 < outcome.stats["resumed_from"] <= supersteps) == bool(left)
        assert taken != resumed or outcome.stats["supersteps"] == total


@pytest.mark.sanitize
def test_the_ranks_may_change_at_each_resume(tmp_path: Path) -> None:
    store = tmp_path / "new" / "folder"
    for ranks, supersteps in (3, 6), (2, 12), (1, 15):
        assert len(break_off(store, supersteps, ranks=ranks)) == 2
    outcome = tour(store, ranks=4)
    assert_right(outcome)
    assert len(outcome.stats["steps"]) == (
        outcome.stats["supersteps"] - outcome.stats["resumed_from"] + 1)


@pytest.mark.parametrize("program", ["sssp", "bfs", "wcc", "sssp_paths", "flagged"])
def test_a_reordered_loop_resumes_from_inside(program: str, tmp_path: Path) -> None:
    """The ring leaves each rank several times, so that the loop takes several supersteps."""
    rows = [(v, (v + hop) % 200, hop % 7) for v in range(200) for hop in (61, 183)]
    graph = harness.write_graph(tmp_path / "ring.txt", rows)
    job = harness.source(WITH_A_FLAG) if program == "flagged" else program
    expected = harness.interpret(job, graph).stdout
    for cut, options in (3, []), (4, ["-fno-reorder"]):
        arguments: list[Argument] = [graph, "--checkpoint", tmp_path / str(cut)]
        harness.run(job, *arguments, "--checkpoint-every", 0, "--max-supersteps", cut, ranks=3,
                    status=1)
        outcome = harness.run(job, *arguments, options=options, ranks=2)
        assert (outcome.stdout, outcome.stats["resumed_from"]) == (expected, cut)
        plans = {step["plan"] for step in outcome.stats["steps"]}
        assert bool(plans & {"buckets", "push", "union-find"}) == (not options)


def test_a_fresh_start_and_the_timer(tmp_path: Path) -> None:
    outcome = tour(tmp_path)
    assert_right(outcome)
    assert outcome.stats["resumed_from"] == outcome.stats["checkpoints"] == 0
    assert not any(tmp_path.iterdir())
    assert tour(tmp_path, "--checkpoint-every", 1e-9, ranks=2).stats["checkpoints"] > 2
    assert_right(tour(tmp_path))


@pytest.mark.parametrize("level", ["-O0", "-O2"])
def test_a_checkpoint_of_version_1_still_resumes(level: str, tmp_path: Path) -> None:
    store = shutil.copytree(FOLDER / "version-1", tmp_path / "store")
    outcome = tour(store, options=[level])
    assert_right(outcome)
    assert outcome.stats["resumed_from"] == 13 and "warning" not in outcome.stderr


def size(path: Path) -> int:
    return path.stat().st_size


def flip_a_bit(path: Path) -> None:
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 4
    path.write_bytes(data)


DAMAGE: dict[str, Callable[[Path, Path], object]] = {
    "bit in a part": lambda new, old: flip_a_bit(max(new.glob("part-*"), key=size)),
    "bit in the manifest": lambda new, old: flip_a_bit(new / "manifest"),
    "empty part": lambda new, old: max(new.glob("part-*"), key=size).write_bytes(b""),
    "lost manifest": lambda new, old: (new / "manifest").unlink(),
    "lost parts": lambda new, old: [part.unlink() for part in new.glob("part-*")],
    "older parts": lambda new, old: [shutil.copy(part, new) for part in old.glob("part-*")],
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_the_one_before_stands_in_for_a_damaged_one(damage: str, tmp_path: Path) -> None:
    ranks = 2 if damage == "bit in a part" else 1
    old, new = break_off(tmp_path, 12, ranks=ranks)
    DAMAGE[damage](new, old)
    outcome = tour(tmp_path, ranks=ranks)
    assert_right(outcome)
    assert outcome.stderr.count(f"warning: the checkpoint {new} is damaged") == 1
    assert f"from {old}\n" in outcome.stderr


def test_when_all_are_damaged_they_are_left(tmp_path: Path) -> None:
    for checkpoint in break_off(tmp_path, 12):
        flip_a_bit(checkpoint / "part-0")
    before = contents(tmp_path)
    assert f"every checkpoint in {tmp_path} is damaged" in tour(tmp_path, status=1).stderr
    assert contents(tmp_path) == before


def test_only_drafts_and_old_checkpoints_are_removed(tmp_path: Path) -> None:
    draft = tmp_path / f"partial-{7:020}"
    theirs = [tmp_path / name for name in ("checkpoint-1", "notes", "partial-results")]
    for folder in draft, *theirs:
        folder.mkdir()
        (folder / "part-0").touch()
    assert len(break_off(tmp_path, 12)) == 2 + len(theirs)
    assert not draft.exists() and all((folder / "part-0").exists() for folder in theirs)


def test_another_job_s_checkpoint_is_refused_by_name_and_left(tmp_path: Path) -> None:
    store = tmp_path / "store"
    break_off(store, 12)
    before = contents(store)
    rewired = tmp_path / "rewired.txt"
    rewired.write_text(GRAPH.read_text().replace("5 4", "5 3"))
    bias = harness.write_graph(tmp_path / "bias", [(2, 6)])
    refusals = {
        'another program: "tour"': harness.run("sv", GRAPH, "--checkpoint", store, status=1),
        f'another graph: "{GRAPH}"': tour(store, graph=rewired, status=1, ranks=2),
        "this one has 10 vertices, 8 undirected": tour(store, "--undirected", status=1),
        "-p start was 11 and is now 3": tour(store, "-p", "start=3", status=1),
        "-p scale was 1.5 and is now 2": tour(store, "-p", "scale=2", status=1),
        "--seed was 5 and is now 6": tour(store, "--seed", 6, status=1),
        "--tolerance was 0 and is now 0.5": tour(store, "--tolerance", 0.5, status=1),
        "--input Bias was": tour(store, "--input", f"Bias={bias}", status=1),
    }
    for reason, outcome in refusals.items():
        assert outcome.stderr.count(reason) == 1 and outcome.stdout == ""
    assert contents(store) == before


def test_file_names_row_order_and_spelling_make_no_other_job(tmp_path: Path) -> None:
    store = tmp_path / "store"
    break_off(store, 12)
    shuffled = tmp_path / "shuffled.txt"
    shuffled.write_text("".join(reversed(GRAPH.read_text().splitlines(keepends=True))))
    outcome = tour(store, "-p", "scale=1.50", graph=shuffled)
    assert_right(outcome)
    assert outcome.stats["resumed_from"] > 0


def test_a_later_format_is_refused_and_left(tmp_path: Path) -> None:
    checkpoint = tmp_path / "checkpoint-000001"
    checkpoint.mkdir()
    (checkpoint / "manifest").write_text("palgol checkpoint 2\nchecksum: acab25221beeda2b\n")
    before = contents(tmp_path)
    assert "from a later palgolc: it has format 2" in tour(tmp_path, status=1).stderr
    assert contents(tmp_path) == before


def test_a_bad_folder_is_found_before_the_graph_is_read(tmp_path: Path) -> None:
    outcome = tour(GRAPH / "store", graph=tmp_path / "absent", status=1, ranks=2)
    assert outcome.stderr == (
        f"error: cannot use {GRAPH / 'store'} as the checkpoint folder: Not a directory\n")


def test_a_folder_that_ranks_do_not_share_is_refused(tmp_path: Path) -> None:
    command: list[Argument] = [harness.build(TOUR), GRAPH, "--checkpoint", "store"]
    (tmp_path / "other").mkdir()
    outcome = harness.execute(harness.MPIEXEC, "-n", 1, "-wdir", tmp_path, *command, ":",
                              "-n", 1, "-wdir", tmp_path / "other", *command, status=1)
    assert "rank 1 cannot write in the checkpoint folder store" in outcome.stderr


def test_the_interpreter_takes_none(tmp_path: Path) -> None:
    outcome = harness.interpret(TOUR, GRAPH, "--checkpoint", tmp_path, status=2)
    assert "--checkpoint needs a compiled job" in outcome.stderr
