"""How ranks end together, and exchanges in small pieces, seen from outside the launch."""

import pytest

import harness

TESTS = harness.BUILD / "tests"


@pytest.mark.parametrize(
    ("scenario", "status", "message"),
    [
        ("in-exchange", 1, "error: the last rank failed\n"),
        ("late", 2, "the last rank failed late\n"),
        ("all", 1, "rank 1 failed\n"),
        ("memory", 1, "error: out of memory: "),
    ],
)
def test_a_failure_on_any_rank_ends_all_with_one_message(
    scenario: str, status: int, message: str
) -> None:
    outcome = harness.execute(*harness.launcher(3), TESTS / "test_comm", scenario, status=status)
    assert outcome.stderr.startswith(message) and outcome.stderr.count("\n") == 1
    assert outcome.stdout == ""


@pytest.mark.sanitize
def test_every_collective_works_in_small_pieces() -> None:
    outcome = harness.execute(
        *harness.launcher(3), TESTS / "test_comm", env={"PALGOL_PIECE_BYTES": "509"}
    )
    assert "PASSED" in outcome.stderr


def test_a_bad_piece_size_is_refused() -> None:
    outcome = harness.execute(
        *harness.launcher(2), TESTS / "test_comm", "none", env={"PALGOL_PIECE_BYTES": "0"}, status=2
    )
    assert outcome.stderr.count("PALGOL_PIECE_BYTES must be a number from 1 to") == 1


def test_another_mpi_s_launcher_is_refused() -> None:
    launch = {"OMPI_COMM_WORLD_SIZE": "2", "OMPI_COMM_WORLD_RANK": "0"}
    outcome = harness.execute(TESTS / "test_comm", "none", env=launch, status=2)
    assert "use mpiexec.mpich" in outcome.stderr


def test_mpi_is_not_started_without_a_launcher() -> None:
    # MPICH would print its settings as it starts.
    chatty = {"MPIR_CVAR_DEBUG_SUMMARY": "1"}
    assert harness.execute(TESTS / "test_comm", "none", env=chatty).stdout == "finished\n"
    launched = harness.execute(*harness.launcher(2), TESTS / "test_comm", "none", env=chatty)
    assert launched.stdout != "finished\n" * 2
