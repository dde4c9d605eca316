"""Checks that includes flow one way: no folder includes a later one, and no headers form a cycle.

Usage, from the project's root: check_includes.py FILE...
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

RUNTIME = ["core", "value", "io", "comm", "graph", "engine", "job"]
COMPILER = ["base", "parser", "sema", "interp", "chain", "stm", "opt", "codegen", "driver"]
ORDER = [Path("runtime", name) for name in RUNTIME] + [Path("runtime")]
ORDER += [Path("src", name) for name in COMPILER]
INCLUDE = re.compile(r'\s*#\s*include\s*(["<])(.+?)[">]')
GENERATED = "build_config.h"


def includes(path: Path) -> Iterator[tuple[int, str, bool]]:
    """The line and name of each include, and whether it is in quotes."""
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if found := INCLUDE.match(line):
            yield number, found[2], found[1] == '"'


def resolve(name: str) -> Path | None:
    return next((p for p in (Path("src", name), Path("runtime", name)) if p.is_file()), None)


def fault(path: Path, name: str, quoted: bool) -> str | None:
    if name == "mpi.h" and path.parent != Path("runtime/comm"):
        return "only runtime/comm may include mpi.h"
    if not quoted or name == GENERATED:
        return None
    target = resolve(name)
    if target is None or target.parent not in ORDER:
        return f"{name} is not a path from src/ or runtime/"
    if ORDER.index(target.parent) > ORDER.index(path.parent):
        return f"{path.parent} may not include {target.parent}, which comes later"
    return None


def faults(paths: list[Path]) -> Iterator[str]:
    graph: dict[Path, list[Path]] = {}
    for path in paths:
        if path.parent not in ORDER:
            yield f"{path}:1: error: its folder has no place in {__file__}"
            continue
        found = list(includes(path))
        graph[path] = [target for _, name, _ in found if (target := resolve(name))]
        for number, name, quoted in found:
            if message := fault(path, name, quoted):
                yield f"{path}:{number}: error: {message}"
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as cycle:
        yield "error: these include each other: " + " <- ".join(map(str, cycle.args[1]))


def main() -> int:
    paths = [Path(name) for name in sys.argv[1:] if name.startswith(("src/", "runtime/"))]
    found = list(faults(paths))
    for message in found:
        print(message)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
