#!/usr/bin/python3
"""Holds compiled jobs against the interpreter, for a range of seeds.

    PALGOL_BUILD=build tests/random/campaign.py 0 2000     seeds 0 to 1999
    PALGOL_BUILD=build tests/random/campaign.py 17 --shrink

Each seed that fails leaves a folder with its program, its graph and a script that repeats it.
"""

import argparse
import functools
import multiprocessing
import os
import shlex
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent))

import harness  # noqa: E402
from shrink import shrink  # noqa: E402
from trial import CFLAGS, CHECKPOINTS, Bench, Disagreement, job_arguments, try_seed  # noqa: E402

SECONDS_WHILE_SHRINKING = 5


def spelled(command: Iterable[object]) -> str:
    return shlex.join(map(str, command))


def keep(failure: Disagreement, folder: Path, cflags: str) -> None:
    case = failure.case
    folder.mkdir(parents=True, exist_ok=True)
    Bench(folder).write(case)
    arguments = job_arguments(case.graph)
    interpreter = [harness.PALGOLC, "run", "--interpret", "random.pal", *arguments]
    build = ["env", f"PALGOL_CFLAGS={cflags}", harness.PALGOLC, "random.pal", "-o", "job"]
    script = [
        f'cd "$(dirname "$0")" && rm -rf {CHECKPOINTS}',
        f"{spelled(interpreter)} >expected.tsv",
        spelled([*build, *case.build]),
        *(f"{spelled([*command, *arguments])} >actual.tsv" for command in case.launch.commands()),
        "diff expected.tsv actual.tsv",
    ]
    (folder / "repeat.sh").write_text("".join(line + "\n" for line in script))


def examine(options: argparse.Namespace, seed: int) -> Counter[str]:
    with tempfile.TemporaryDirectory(prefix="palgol-random-") as scratch:
        bench = Bench(Path(scratch), options.cflags)
        try:
            try_seed(seed, bench)
        except Disagreement as found:
            failure = found
            if options.shrink:
                failure = shrink(found, Bench(bench.folder, bench.cflags, SECONDS_WHILE_SHRINKING))
            keep(failure, options.keep / str(seed), options.cflags)
            print(f"seed {seed}: {failure}\n  sh {options.keep}/{seed}/repeat.sh", flush=True)
            bench.tally["failures"] += 1
    return bench.tally


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int, nargs="?", default=1, help="how many seeds")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="seeds at a time")
    parser.add_argument("--shrink", action="store_true", help="make each failure small")
    parser.add_argument("--cflags", default=CFLAGS, help="for the C compiler (%(default)s)")
    parser.add_argument("--keep", type=Path, default=harness.BUILD / "random-failures",
                        help="the folder for failures")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    total = Counter({"failures": 0})
    with multiprocessing.Pool(options.jobs) as pool:
        tallies = pool.imap_unordered(functools.partial(examine, options), seeds)
        for done, tally in enumerate(tallies, 1):
            total.update(tally)
            if done % 100 == 0:
                print(f"{done} of {options.count} seeds", file=sys.stderr, flush=True)
    for name, count in sorted(total.items()):
        print(f"{count:8} {name}")
    return 1 if total["failures"] else 0


if __name__ == "__main__":
    sys.exit(main())
