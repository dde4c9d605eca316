"""Text from a program or a file name, in the C, the dot, the JSON and a checkpoint."""

import json
from pathlib import Path

import harness


def test_a_file_name_and_a_message_stay_text(tmp_path: Path) -> None:
    message = '*/ "z" \\ ??/ %s'
    (folder := tmp_path / "a*").mkdir()
    program, graph = folder / '"y" %n??\\.pal', folder / "b\n\".txt"
    program.write_text(f"param n = 0\nfor v in V\n  local X[v] := n\n"
                       f"  assert n == 0, {json.dumps(message)}\nend\n")
    graph.write_text("1 2\n")
    assert harness.run(program, graph, "-p", "n=1", status=1).stderr.endswith(
        f"{program.name}:4: error: at vertex 1: assertion failed: {message}\n")
    for resumed_from in 0, 1:
        stats = harness.run(program, graph, "--checkpoint", folder, "--checkpoint-every", 0).stats
        assert (stats["program"], stats["resumed_from"]) == (program.stem, resumed_from)
    assert f"tooltip={json.dumps(program.name)};" in harness.palgolc("--emit=dot", program).stdout
