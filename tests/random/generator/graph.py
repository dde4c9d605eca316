"""Draws a graph that suits a program, with the job options that go with it.

Long, thin shapes make changes travel for many iterations with few vertices awake. Weights are
multiples of 1/4, so that sums of them are exact.
"""

import itertools
from dataclasses import dataclass
from random import Random

from generator.program import Program
from generator.scope import Weights

Pairs = list[tuple[int, int]]


@dataclass(frozen=True)
class Graph:
    """The lines of the files that a job reads, and its other options."""

    edges: list[str]
    vertices: list[str]
    given: list[str] | None
    options: list[str]


def thinned(dice: Random, pairs: Pairs, share: float) -> Pairs:
    """Some of the pairs, a third of them turned round."""
    return [dice.choice(((a, b), (a, b), (b, a))) for a, b in pairs if dice.random() < share]


def scattered(dice: Random, size: int) -> Pairs:
    count = int(size * dice.choice((0.6, 1.2, 2, 3, 9 if size < 5000 else 2)))
    return [(dice.randrange(size), dice.randrange(size)) for _ in range(count)]


def path(dice: Random, size: int) -> Pairs:
    return [(at, (at + 1) % size) for at in range(size) if dice.random() < 0.97]


def lattice(dice: Random, size: int) -> Pairs:
    width = dice.randint(2, 8)
    pairs = [(at, at + step) for at in range(size) for step in (1, width) if at + step < size]
    return thinned(dice, pairs, 0.85)


def hubs(dice: Random, size: int) -> Pairs:
    pairs = [(at, int(at * dice.random() ** 2)) for at in range(size) for _ in range(2)]
    return thinned(dice, pairs, 0.7)


def draw_size(dice: Random, program: Program) -> int:
    """The runtime works in blocks of about 1,000, and its logs can fill past 256 on a rank."""
    ranges = {(0, 3): 5, (4, 20): 25, (20, 60): 30.0}
    if not program.features & {"lists", "mutation"}:
        ranges |= {(40, 300): 40, (1200, 4000): 3, (70000, 75000): 0.3}
    return dice.randint(*dice.choices(list(ranges), list(ranges.values()))[0])


def draw_ids(dice: Random, size: int, may_be_names: bool) -> list[str]:
    spread = min(dice.choice((1, 1, 3, 10**15)), 2**62 // (size + 1))
    first = dice.choice((0, 1, -size * spread // 2))
    ids = sorted(dice.sample(range(first, first + size * spread), size))
    if dice.random() < 0.6:
        dice.shuffle(ids)
    prefix = "n" if may_be_names and dice.random() < 0.1 else ""
    return [f"{prefix}{each}" for each in ids]


def draw_weights(dice: Random, pairs: Pairs, size: int, demand: Weights) -> list[float]:
    """Heights at the vertices make edges negative, and leave the length of every cycle alone."""
    lowest = -2 if demand == Weights.ANY else dice.choice((0, 1))
    unit = dice.choice((1, 1, 0.25, 0.25, 1000))
    heights = [dice.randint(0, 5) * (demand == Weights.NO_NEGATIVE_CYCLE) for _ in range(size)]
    return [(dice.randint(lowest, 12) + heights[a] - heights[b]) * unit for a, b in pairs]


def draw_graph(dice: Random, program: Program) -> Graph:
    size = draw_size(dice, program)
    is_large = size > 1000
    pairs = dice.choice([scattered, scattered, hubs] + [path, lattice] * (not is_large))(dice, size)
    pairs += [dice.choice(((a, b), (b, a), (a, a))) for a, b in pairs[::9]]
    ids = draw_ids(dice, size, "integer ids" not in program.features)
    undirected = dice.random() < 0.35
    demand = program.weights
    if is_large or dice.random() < 0.5 or (undirected and demand != Weights.ANY):
        demand = Weights.NOT_NEGATIVE
    weights = [f" {weight:g}" for weight in draw_weights(dice, pairs, size, demand)]
    tails = weights if dice.random() < 0.85 else itertools.repeat("")
    options = ["--no-header", "--seed", str(dice.randrange(100))]
    options += ["--undirected"] * undirected + ["--keep-duplicates"] * (dice.random() < 0.25)
    options += ["--ids", "names"] * any(each[0] == "n" for each in ids)
    if ids and dice.random() < 0.7:
        options += ["-p", f"source={dice.choice(ids)}", "-p", f"stride={dice.randint(0, 3)}"]
    given = [f"{each} {dice.randint(-5, 9)}" for each in ids if dice.random() < 0.7]
    return Graph(
        [f"{ids[a]} {ids[b]}{tail}" for (a, b), tail in zip(pairs, tails)],
        ids, given if "inputs" in program.features else None, options,
    )
